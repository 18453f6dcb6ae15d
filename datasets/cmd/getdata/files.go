package main

import "fmt"

const (
	defaultHost = "https://raw.githubusercontent.com"
	scanFolder  = "neurodata/ndmg-paper/d01f6b5256e371c682111ebc5208ef666012fd38/data/multisite/HNU1/"
	atlasFolder = "neurodata/neuroparc/5a5e7469671e65cb58087c47b69d0edb71dc2966/atlases/label/Human/Metadata-json/"
)

// byHand says how to get the files into the folder %s if the pinned commits are gone.
const byHand = `Or put these files into %s by hand, and run this again to check them:
  sub-0025437_ses-1_dwi_desikan.ssv to ses-10, from data/multisite/HNU1 in github.com/neurodata/ndmg-paper
    (commit d01f6b5 is not on its main branch: clone it, or a fork, and "git checkout d01f6b5")
  Desikan_space-MNI152NLin6_res-1x1x1.json, from atlases/label/Human/Metadata-json in github.com/neurodata/neuroparc
Any other subject's scans from neurodata.io/mri will also serve, unchecked: see datasets/README.md`

// A pinnedFile is a path below the host, at a fixed commit, and the SHA-256 of its contents.
type pinnedFile struct{ path, sha256 string }

func scan(number int, sha256 string) pinnedFile {
	return pinnedFile{fmt.Sprintf("%ssub-0025437_ses-%d_dwi_desikan.ssv", scanFolder, number), sha256}
}

var brainFiles = []pinnedFile{
	{atlasFolder + "Desikan_space-MNI152NLin6_res-1x1x1.json", "b7f2ac8b003ad02edede38ca8183a700aeee32080461a80f64f411f488ee8100"},
	scan(1, "66e5f528f34e6d520ef34b497bc1ab32310e7c36f78591672c21fb6e19d1e2b5"),
	scan(2, "f607900b8e02a19972e60630d9c85294568d4b818a1263c5f96f15d24782162f"),
	scan(3, "8b3e15fb5b0b57027599520ae8bfce94b56ae6fa25d9efa1f6ac6a407839f421"),
	scan(4, "58e1b54199d393865a579ffa8ddb161e8ec1327960df989db6af13f55f497dbf"),
	scan(5, "8a084a046e4abe0d83d67996e78ec9877b9aee3a71aecb5995495b7cb7482533"),
	scan(6, "12949d31dca426684e1e6715f607fd2ac62ee976f779c56aad580f28465fb67f"),
	scan(7, "ccad96f8392b3f9d93dd14d06239752a7a7ebbd984e177dd3b373c188e7b817b"),
	scan(8, "a8398ce33dcc1d86bd2b572c8d0d2e134c9d7a9f21565d5e88008966ce58763a"),
	scan(9, "f76ab687fba40ac0a73f208e63eb28db0d9f5066d1dc9c81b325dd84c81fde5d"),
	scan(10, "fa088855d58e59eca3fa1e25dc715a56a7fcbe664982d77c4a23ff812220251d"),
}
