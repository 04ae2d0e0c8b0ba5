package draco

// Entropy coding is by asymmetric numeral systems (Duda, 2013): the low bits of a
// state pick a symbol, and the state is topped up from the data, last byte first.

const (
	flagBits  = 8 // the precision of a flag's probability
	flagSlots = 1 << flagBits
	flagFloor = 4096
)

// ans is the state of a decoder.
type ans struct {
	s     *stream // takes the errors
	data  []byte
	state uint32
	floor uint32 // the least state that can be decoded
}

func readANS(s *stream, floor uint32) ans {
	a := ans{s: s, data: s.block(), state: floor, floor: floor}
	// The first state ends the data. Its top two bits hold its size in bytes, less 1.
	size := 1
	if len(a.data) > 0 {
		size += int(a.data[len(a.data)-1] >> 6)
	}
	if size > len(a.data) {
		s.damaged("an entropy coder has no state")
		return a
	}
	rest := len(a.data) - size
	stateBits := 8*size - 2
	a.state += littleEndian(a.data[rest:]) & ((1 << stateBits) - 1)
	a.data = a.data[:rest]
	return a
}

// refill shifts bytes into the state until it can be decoded.
func (a *ans) refill() {
	for a.state < a.floor {
		last := len(a.data) - 1
		if last < 0 {
			a.s.damaged("an entropy coder runs out")
			a.state = a.floor
			return
		}
		a.state = (a.state << 8) | uint32(a.data[last])
		a.data = a.data[:last]
	}
}

// flags decodes booleans that share one probability.
type flags struct {
	ans
	trueSlots uint32
}

func readFlags(s *stream) *flags {
	falseSlots := uint32(s.byte())
	return &flags{ans: readANS(s, flagFloor), trueSlots: flagSlots - falseSlots}
}

func (f *flags) next() bool {
	f.refill()
	rounds := f.state / flagSlots
	slot := f.state % flagSlots
	if slot < f.trueSlots {
		f.state = rounds*f.trueSlots + slot
		return true
	}
	f.state -= (rounds + 1) * f.trueSlots
	return false
}

// alphabet decodes symbols by a table of their frequencies.
type alphabet struct {
	ans
	precision int      // there are 1<<precision slots
	owners    []uint32 // the index in shares for each slot
	shares    []share
}

// share is the slots of a symbol that occurs.
type share struct{ symbol, first, slots uint32 }

// readAlphabet reads a table of frequencies, and the coded data that follows it.
// It returns nil on an error.
func readAlphabet(s *stream, precision int) *alphabet {
	a := &alphabet{precision: precision}
	slots := uint32(1) << precision
	a.readShares(s, slots)
	a.ans = readANS(s, 4*slots)
	if !s.afford(int(slots), 4) {
		return nil
	}
	a.owners = make([]uint32, slots)
	for i, share := range a.shares {
		for slot := range share.slots {
			a.owners[share.first+slot] = uint32(i)
		}
	}
	return a
}

// readShares reads how many slots each symbol has. They must add up to total.
func (a *alphabet) readShares(s *stream, total uint32) {
	symbols := uint32(s.count())
	var filled uint32
	for symbol := uint32(0); symbol < symbols && filled <= total && s.err == nil; symbol++ {
		// The low two bits of a symbol's first byte count the further bytes of its
		// number, or mark that the number is the length of a run of unused symbols.
		const unusedRun = 3
		head := uint32(s.byte())
		moreBytes := head & 3
		lowBits := head >> 2
		if moreBytes == unusedRun {
			symbol += lowBits
			continue
		}
		slots := lowBits | (s.uint(int(moreBytes)) << 6)
		if slots > 0 {
			a.shares = append(a.shares, share{symbol: symbol, first: filled, slots: slots})
			filled += slots
		}
	}
	if filled != total {
		s.damaged("a table's probabilities do not add up to 1")
	}
}

func (a *alphabet) next() uint32 {
	a.refill()
	slot := a.state & ((1 << a.precision) - 1)
	share := a.shares[a.owners[slot]]
	a.state = (a.state>>a.precision)*share.slots + slot - share.first
	return share.symbol
}
