package field

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// In this file an owner is a pointer to the trim.Batch, Machine, Stock or Order
// that has the field, or that has the object which the field is a part of. Any
// other owner, or a T that does not hold the field's Type, is a mistake in the
// program and panics.

// Get returns the field's value, or the zero value if it is absent.
func Get[T any](f *Field, owner any) T {
	held := reflect.Indirect(f.read(owner))
	if !held.IsValid() {
		var absent T
		return absent
	}
	value, _ := reflect.TypeAssert[T](f.converted(held, reflect.TypeFor[T]()))
	return value
}

// Set gives the field a value. Batches share their objects, so it writes a part to a copy of its object.
func Set[T any](f *Field, owner any, value T) { f.set(owner, reflect.ValueOf(value)) }

// Holds reports whether the owner holds the field's value as a T, or as a pointer to one.
func Holds[T any](f *Field, owner any) bool {
	held := f.heldAs(owner)
	return held == reflect.TypeFor[T]() || held == reflect.TypeFor[*T]()
}

// Given reports whether the owner has a value for the field. A required part is given if its object is.
func (f *Field) Given(owner any) bool {
	if f.object != nil && f.Required {
		return f.object.Given(owner)
	}
	switch held := f.read(owner); held.Kind() {
	case reflect.Invalid:
		return false
	case reflect.Slice, reflect.Map:
		return held.Len() > 0
	case reflect.Struct:
		if held.IsZero() {
			return false
		}
		number, hasOtherZeros := reflect.TypeAssert[interface{ IsZero() bool }](held.Addr())
		return !hasOtherZeros || !number.IsZero()
	default:
		return !held.IsZero()
	}
}

// IsNeutral reports whether the owner has the count that says no more than the field's absence.
func (f *Field) IsNeutral(owner any) bool { return f.Neutral != 0 && Get[int](f, owner) == f.Neutral }

// Restricts reports whether the owner has a value other than the neutral one.
func (f *Field) Restricts(owner any) bool { return f.Given(owner) && !f.IsNeutral(owner) }

// Clear makes the field absent.
func (f *Field) Clear(owner any) {
	if f.Given(owner) {
		f.write(owner).SetZero()
	}
}

// Copy gives one owner the value that another has, as a machine gets its batch's.
func (f *Field) Copy(to, from any) {
	if value := reflect.Indirect(f.read(from)); value.IsValid() {
		f.set(to, value)
	} else {
		f.Clear(to)
	}
}

// Same reports whether two owners have values that print alike. So numbers are
// the same if they are equal, and times only if their zones agree too.
func (f *Field) Same(a, b any) bool {
	return fmt.Sprint(reflect.Indirect(f.read(a))) == fmt.Sprint(reflect.Indirect(f.read(b)))
}

// read returns the member that holds the field, or the zero Value for a part of an absent object.
func (f *Field) read(owner any) reflect.Value {
	holder := reflect.ValueOf(owner)
	if f.object != nil {
		holder = f.object.read(owner)
	}
	if !holder.IsValid() || holder.IsNil() {
		return reflect.Value{}
	}
	return holder.Elem().Field(f.indexIn(holder.Type()))
}

// write returns the member that holds the field, in an object of the owner's own.
func (f *Field) write(owner any) reflect.Value {
	if f.object != nil {
		pointer := f.object.write(owner)
		own := reflect.New(pointer.Type().Elem())
		if !pointer.IsNil() {
			own.Elem().Set(pointer.Elem())
		}
		pointer.Set(own)
	}
	return f.read(owner)
}

func (f *Field) set(owner any, value reflect.Value) {
	member := f.write(owner)
	if member.Kind() == reflect.Pointer {
		member.Set(reflect.New(member.Type().Elem()))
		member = member.Elem()
	}
	member.Set(f.converted(value, member.Type()))
}

// converted lets a string stand for a named one, such as trim.Method.
func (f *Field) converted(value reflect.Value, to reflect.Type) reflect.Value {
	switch {
	case value.Type() == to:
		return value
	case value.Kind() == reflect.String && to.Kind() == reflect.String:
		return value.Convert(to)
	}
	panic(fmt.Sprintf("field %s: a %s is no %s", f.Path(), value.Type(), to))
}

func (f *Field) heldAs(owner any) reflect.Type {
	holder := reflect.TypeOf(owner)
	if f.object != nil {
		holder = f.object.heldAs(owner)
	}
	return holder.Elem().Field(f.indexIn(holder)).Type
}

// member is where one type of struct holds a field.
type member struct {
	holder reflect.Type // a pointer to the struct
	index  int
}

// indexIn remembers each answer, as a large batch asks for it some 100,000 times.
// Of two answers that are found at once one may be lost, and is found again.
func (f *Field) indexIn(holder reflect.Type) int {
	known, _ := f.members.Load().([]member)
	for _, m := range known {
		if m.holder == holder {
			return m.index
		}
	}
	index := f.searchIn(holder.Elem())
	f.members.Store(append(slices.Clone(known), member{holder, index}))
	return index
}

func (f *Field) searchIn(holder reflect.Type) int {
	for i := range holder.NumField() {
		if name, _, _ := strings.Cut(holder.Field(i).Tag.Get("json"), ","); name == f.Name {
			return i
		}
	}
	panic(fmt.Sprintf("field %s: %s has no member with that JSON name", f.Path(), holder))
}
