package geom

import (
	"math"
	"testing"
)

func wantNear(t *testing.T, what string, got, want Vec3) {
	t.Helper()
	if !(got.Sub(want).Len() < 1e-12) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

var x, y, z = Vec3{1, 0, 0}, Vec3{0, 1, 0}, Vec3{0, 0, 1}

func TestVectorsAreRightHanded(t *testing.T) {
	wantNear(t, "cross", Vec3{1, 2, 3}.Cross(Vec3{4, 5, 7}), Vec3{-1, 5, -3})
	wantNear(t, "unit", Vec3{0, -3, 4}.Normalize(), Vec3{0, -.6, .8})
	wantNear(t, "no length", Vec3{}.Normalize(), Vec3{})
	wantNear(t, "about x", Rotate(AxisAngle(x, math.Pi/2)).Point(y), z)
	wantNear(t, "about y", Rotate(AxisAngle(y.Mul(5), math.Pi/2)).Point(z), x)
	wantNear(t, "about the diagonal", Rotate(AxisAngle(Vec3{1, 1, 1}, 2*math.Pi/3)).Point(Vec3{1, 2, 3}), Vec3{3, 1, 2})
}

func TestQuaternionsOfAnyLengthOnlyTurn(t *testing.T) {
	wantNear(t, "long", Rotate(Quat{0, 0, 7, 7}).Point(x), y)
	wantNear(t, "zero", Rotate(Quat{}).Point(x), x)
}

func TestComposeScalesThenTurnsThenMoves(t *testing.T) {
	offset, turn, factors := Vec3{10, 0, 0}, AxisAngle(z, math.Pi/2), Vec3{2, 3, -4}
	for name, m := range map[string]Mat4{
		"Compose": Compose(offset, turn, factors),
		"Mul":     Translate(offset).Mul(Rotate(turn)).Mul(Scale(factors)).Mul(Identity()),
	} {
		wantNear(t, name, m.Point(Vec3{1, 2, 3}), Vec3{4, 2, -12})
		wantNear(t, name+", direction", m.Direction(Vec3{1, 2, 3}), Vec3{-6, 2, -12})
		wantNear(t, name+", column", m.Column(3), offset)
		if det := m.Det(); math.Abs(det+24) > 1e-12 {
			t.Errorf("%s: got the determinant %v", name, det)
		}
	}
}

func TestSlerpTakesTheShorterWayAtAnEvenPace(t *testing.T) {
	for _, test := range []struct{ to, fraction, want float64 }{
		{2, 0, 0}, {2, .25, .5}, {2, 1, 2}, {2*math.Pi - 2, .25, -.5}, {1e-9, .5, 5e-10}, {0, .5, 0}, {2 * math.Pi, .5, 0},
	} {
		got := Rotate(AxisAngle(z, 0).Slerp(AxisAngle(z, test.to), test.fraction)).Point(x)
		wantNear(t, "slerp", got, Vec3{math.Cos(test.want), math.Sin(test.want)})
	}
}

func TestOneBadNumberIsNotFinite(t *testing.T) {
	for value, want := range map[float64]bool{math.MaxFloat64: true, math.Inf(-1): false, math.NaN(): false} {
		if v := (Vec3{value, value, 1}); v.IsFinite() != want || Translate(v).IsFinite() != want {
			t.Errorf("%v is not judged %t", value, want)
		}
	}
}

func TestBoxesGrowAndMove(t *testing.T) {
	point := EmptyBox().Extend(x)
	if !EmptyBox().IsEmpty() || point.IsEmpty() || !EmptyBox().Transform(Translate(x)).IsEmpty() {
		t.Error("only the empty box is empty, wherever it is moved")
	}
	b := point.Extend(Vec3{3, -2, 1}).Union(EmptyBox())
	wantNear(t, "size", b.Size(), Vec3{2, 2, 1})
	wantNear(t, "centre", b.Center(), Vec3{2, -1, .5})
	turned := b.Transform(Rotate(AxisAngle(z, math.Pi/4)))
	wantNear(t, "least corner", turned.Min, Vec3{1, -1, 0}.Mul(math.Sqrt(.5)))
	wantNear(t, "turned size", turned.Size(), Vec3{math.Sqrt(8), math.Sqrt(8), 1})
}
