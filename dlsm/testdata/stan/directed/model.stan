// Directed zero-inflated Poisson eigenmodel with a node-wise random walk and one pair covariate.
data {
  int<lower=2> N;
  int<lower=1> T;
  int<lower=1> d;
  int<lower=1> M;
  int from[M];
  int to[M];
  int time[M];
  int<lower=0> y[M];
  vector[M] z;                         // without its sender and receiver effects, and of variance 1
}
parameters {
  vector[N] a;
  vector[N] b;
  vector[N] beta_from;
  vector[N] beta_to;
  real gamma;
  matrix[N, d] u[T + 1];               // u[1] is time 0
  matrix[N, d] v[T + 1];
  vector<lower=0>[d] upsilon;
}
transformed parameters {
  vector[M] loglambda = a[from] + b[to] + gamma * z;
  {
    matrix[N, N] products[T];
    for (t in 1:T) products[t] = u[t + 1] * v[t + 1]';
    for (m in 1:M) loglambda[m] += products[time[m], from[m], to[m]];
  }
}
model {
  vector[M] counted = Phi(beta_from[from] + beta_to[to]);
  append_row(append_row(a, b), append_row(beta_from, beta_to)) ~ normal(0, sqrt(5));
  gamma ~ normal(0, sqrt(5));
  upsilon ~ inv_gamma(2, 0.1);
  to_vector(append_row(u[1], v[1])) ~ std_normal();
  for (t in 1:T)
    for (l in 1:d)
      append_row(col(u[t + 1], l), col(v[t + 1], l)) ~ normal(append_row(col(u[t], l), col(v[t], l)), sqrt(upsilon[l]));
  for (m in 1:M)
    if (y[m] > 0)
      target += log(counted[m]) + poisson_log_lpmf(y[m] | loglambda[m]);
    else
      target += log1m(counted[m] * (1 - exp(-exp(loglambda[m]))));
}
