package format_test

import (
	"path/filepath"
	"testing"

	"github.com/voxkiln/voxkiln/engine"
	"github.com/voxkiln/voxkiln/engine/format"
	"github.com/voxkiln/voxkiln/engine/geom"
	"github.com/voxkiln/voxkiln/engine/volume"
	"github.com/voxkiln/voxkiln/internal/testmain"
)

// The binvox program made the chair's file, so it checks our reading of that
// format's axes, place and scale. It also has voxels that the surface just misses.
func TestCorpusChairLiesOnTheVoxelsOfBinvox(t *testing.T) {
	folder := filepath.Join(testmain.Corpus(t), "binvox")
	theirs := collect(t, openVolume(t, filepath.Join(folder, "chair_model.binvox")))
	sc, err := format.LoadScene(filepath.Join(folder, "chair_model.obj"))
	if err != nil {
		t.Fatal(err)
	}
	eng, err := engine.New(engine.Config{})
	if err != nil {
		t.Fatal(err)
	}
	defer eng.Close()
	grid := theirs.Grid()
	voxelize := func(finer int) *volume.Volume {
		v, err := eng.Voxelize(t.Context(), sc, engine.Options{Resolution: finer * grid.Dims[0], Bounds: grid.Bounds()})
		if err != nil {
			t.Fatal(err)
		}
		return v
	}

	ours, fine := voxelize(1), voxelize(64)
	for c := range ours.Voxels() {
		if !theirs.At(c[0], c[1], c[2]) {
			t.Errorf("binvox does not have our voxel %v", c)
		}
	}
	reach := geom.Vec3{1, 1, 1}.Mul((grid.VoxelSize + fine.Grid().VoxelSize) / 2)
	for c := range theirs.Voxels() {
		if !fine.HasBox(geom.Box{Min: grid.Center(c).Sub(reach), Max: grid.Center(c).Add(reach)}) {
			t.Errorf("binvox's voxel %v is more than 1/64 voxel from our surface", c)
		}
	}
	if theirs.Count() != 1932 || ours.Count() < theirs.Count()*98/100 {
		t.Errorf("we have %d voxels and binvox %d, want at least 98%% of 1932", ours.Count(), theirs.Count())
	}
}
