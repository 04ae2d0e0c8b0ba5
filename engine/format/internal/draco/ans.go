package draco

// Entropy coding is by asymmetric numeral systems (Duda, 2013): the low bits of a
// state pick a symbol, and the state is topped up from the data, last byte first.

const (
	flagBits  = 8 // the precision of a flag's probability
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
	// The first state ends the data, and has its size in its top two bits.
	size := 1
	if len(a.data) > 0 {
		size += int(a.data[len(a.data)-1] >> 6)
	}
	if size > len(a.data) {
		s.damaged("an entropy coder has no state")
		return a
	}
	rest := len(a.data) - size
	a.state += littleEndian(a.data[rest:]) & (1<<(8*size-2) - 1)
	a.data = a.data[:rest]
	return a
}

func (a *ans) refill() {
	for a.state < a.floor {
		last := len(a.data) - 1
		if last < 0 {
			a.s.damaged("an entropy coder runs out")
			a.state = a.floor
			return
		}
		a.state, a.data = a.state<<8|uint32(a.data[last]), a.data[:last]
	}
}

// flags decodes booleans that share one probability.
type flags struct {
	ans
	trueSlots uint32
}

func readFlags(s *stream) *flags {
	falseSlots := uint32(s.byte())
	return &flags{readANS(s, flagFloor), 1<<flagBits - falseSlots}
}

func (f *flags) next() bool {
	f.refill()
	rounds, slot := f.state>>flagBits, f.state%(1<<flagBits)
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

// readAlphabet returns nil on an error.
func readAlphabet(s *stream, precision int) *alphabet {
	a := &alphabet{precision: precision}
	symbols, filled := uint32(s.count()), uint32(0)
	for symbol := uint32(0); symbol < symbols && filled <= 1<<precision && s.err == nil; symbol++ {
		// Two bits count the further bytes, or mark a run of unused symbols.
		const unusedRun = 3
		head := uint32(s.byte())
		if head&3 == unusedRun {
			symbol += head >> 2
		} else if slots := head>>2 | s.uint(int(head&3))<<6; slots > 0 {
			a.shares = append(a.shares, share{symbol, filled, slots})
			filled += slots
		}
	}
	if filled != 1<<precision {
		s.damaged("a table's probabilities do not add up to 1")
	}
	a.ans = readANS(s, 4<<precision)
	if !s.afford(int(filled), 4) {
		return nil
	}
	a.owners = make([]uint32, filled)
	for i, share := range a.shares {
		for slot := range share.slots {
			a.owners[share.first+slot] = uint32(i)
		}
	}
	return a
}

func (a *alphabet) next() uint32 {
	a.refill()
	slot := a.state & (1<<a.precision - 1)
	share := a.shares[a.owners[slot]]
	a.state = a.state>>a.precision*share.slots + slot - share.first
	return share.symbol
}
