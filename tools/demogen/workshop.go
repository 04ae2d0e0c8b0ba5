package main

// workshop is a half-timbered house, with a wheel that dips into the pond.
func workshop(place vec) []thing {
	const width, height, depth, rise = 2.1, 1.35, 1.8, 0.85
	gable := []flat{{-width / 2, 0}, {width / 2, 0}, {width / 2, height}, {0, height + rise}, {-width / 2, height}}
	house := thing{name: "workshop", place: place}
	house.add(
		box(width+0.1, 0.3, depth+0.1).at(0, -0.05, 0).in(0x8e8b88),
		prism(depth, gable...).at(0, 0, -depth/2).in(plaster),
		box(width+0.08, 0.1, depth+0.08).at(0, height-0.1, 0).in(timber),
		box(0.5, 0.92, 0.1).at(-0.58, 0.05, depth/2+0.01).in(timber),
		box(0.36, 0.8, 0.1).at(-0.58, 0.08, depth/2+0.04).in(0xc93f35),
		box(0.13, 0.13, 0.13).at(0, height+rise+0.06, 0).scaled(1, 1, (depth+0.46)/0.13).in(0x1c4a63),
	)
	for _, corner := range []flat{{-1, -1}, {-1, 1}, {1, -1}, {1, 1}} {
		house.add(box(0.13, height, 0.13).at(corner[0]*(width/2-0.02), 0, corner[1]*(depth/2-0.02)).in(timber))
	}
	for _, s := range window() {
		house.add(s.at(0, height+0.1, depth/2), s.at(0, 0.55, depth/2).turned(yAxis, 180))
		house.add(s.at(-0.38, 0.55, width/2).turned(yAxis, 90), s.at(0.38, 0.55, width/2).turned(yAxis, 90))
	}
	for _, s := range roof(depth + 0.4) {
		house.add(s.at(0, height+rise+0.06, 0), s.turned(yAxis, 180).at(0, height+rise+0.06, 0))
	}
	return []thing{house, waterWheel(place.Add(vec{0.5, 0.66, depth/2 + 0.3}))}
}

func window() []shape {
	return []shape{
		box(0.46, 0.46, 0.08).in(timber),
		box(0.32, 0.32, 0.12).at(0, 0.07, 0).of(lamplight, 0, 0).in(soot),
		box(0.03, 0.4, 0.16).at(0, 0.03, 0).in(timber),
		box(0.4, 0.03, 0.16).at(0, 0.215, 0).in(timber),
	}
}

// roof is the tiles of one slope, which falls from the origin towards +x.
func roof(length float64) (tiles []shape) {
	const rows, columns = 5, 7
	for row := range rows {
		for column := range columns {
			x := 0.16 + 0.31*float64(row)
			z := length * ((float64(column)+0.5)/columns - 0.5)
			colour := pick([]rgb{0x2a7291, 0x2f83a0, 0x256581, 0x3790a8}, row, column)
			tile := box(0.38, 0.07, length/columns).turned(zAxis, 8).at(x, -0.02, z)
			tiles = append(tiles, tile.turned(zAxis, -39).in(colour))
		}
	}
	return tiles
}

func waterWheel(hub vec) thing {
	t := thing{name: "water wheel", place: hub, motion: spinning(zAxis, -0.5)} // it looks the same after half a turn
	t.add(cylinder(10, 0.09, 0.62).at(0, -0.35, 0).turned(xAxis, 90).in(iron))
	for _, z := range []float64{-0.16, 0.14} {
		t.add(ring(24, 0.47, 0.57, 0.05).turned(xAxis, 90).at(0, 0, z).in(timber))
		for spoke := range 3 {
			t.add(box(1, 0.06, 0.05).at(0, -0.03, z+0.025).turned(zAxis, 60*float64(spoke)).in(plank))
		}
	}
	for paddle := range 12 {
		t.add(box(0.22, 0.04, 0.33).at(0.56, -0.02, 0.015).turned(zAxis, 30*float64(paddle)).in(plank))
	}
	return t
}

// pot is one of a few shapes, which kind chooses, at about the given height.
func pot(kind int, height float64) shape {
	profiles := [][]flat{
		{{0, 0}, {0.2, 0}, {0.37, 0.3}, {0.36, 0.55}, {0.16, 0.8}, {0.23, 1}, {0.13, 1}, {0, 0.7}},
		{{0, 0}, {0.28, 0}, {0.46, 0.3}, {0.42, 0.6}, {0.3, 0.7}, {0.36, 0.78}, {0.24, 0.78}, {0, 0.35}},
		{{0, 0}, {0.26, 0}, {0.3, 0.2}, {0.26, 0.5}, {0.1, 0.7}, {0.12, 1.05}, {0.05, 1.05}, {0, 0.9}},
	}
	return lathe(12, profiles[kind%len(profiles)]...).scaled(height, height, height)
}

// stall is a bench of glazed pots, and large jars beside it.
func stall(place vec) thing {
	t := thing{name: "stall", place: place}
	t.add(box(1.45, 0.07, 0.5).at(0, 0.36, 0).in(plank))
	for _, leg := range []flat{{-0.6, -0.17}, {-0.6, 0.17}, {0.6, -0.17}, {0.6, 0.17}} {
		t.add(box(0.08, 0.42, 0.08).at(leg[0], -0.04, leg[1]).in(timber))
	}
	for i := range 4 {
		t.add(pot(i, 0.4).at(0.36*float64(i)-0.54, 0.42, 0).in(glazes[i]))
	}
	t.add(
		pot(0, 0.66).at(-0.3, -0.01, 0.68).in(glazes[5]),
		pot(1, 0.5).at(0.3, -0.01, 0.62).in(glazes[0]),
		pot(2, 0.5).at(0.75, -0.01, 0.55).in(glazes[4]),
	)
	return t
}

func pottersWheel(place vec) thing {
	t := thing{name: "potter's wheel", place: place, motion: spinning(yAxis, 2)}
	t.add(
		cylinder(14, 0.28, 0.14).at(0, -0.02, 0).in(0x77726f),
		cylinder(8, 0.05, 0.45).in(iron),
		cylinder(14, 0.24, 0.06).at(0, 0.42, 0).in(plank),
		pot(0, 0.4).at(0, 0.47, 0).in(glazes[5]),
		ring(10, 0.05, 0.1, 0.04).turned(xAxis, 90).at(0.14, 0.73, -0.02).in(glazes[5]),
	)
	return t
}
