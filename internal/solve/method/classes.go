package method

// Classes holds the class of an item or a source for each of the Separations. The
// classes that orders name are numbered from 1.
type Classes [len(Separations)]int32

const (
	// anyClass goes with every class. A source has it where the separation keeps nothing apart.
	anyClass = 0
	// mixedClass is that of lanes which differ in theirs. No source has it, so together
	// they lie only where the separation does not apply.
	mixedClass = -1
)

// Admits reports whether two sets of classes may meet on a raw roll.
func (c *Classes) Admits(other *Classes) bool {
	for k, class := range c {
		if class != other[k] && class != anyClass && other[k] != anyClass {
			return false
		}
	}
	return true
}

// With returns the classes of two lanes that must lie on one raw roll. A source
// admits those exactly if it admits both lanes.
func (c *Classes) With(other *Classes) Classes {
	joint := *c
	for k, class := range other {
		switch {
		case joint[k] == anyClass:
			joint[k] = class
		case class != anyClass && class != joint[k]:
			joint[k] = mixedClass
		}
	}
	return joint
}
