package project

import (
	"fmt"
	"go/types"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/voxkiln/voxkiln/internal/record"
)

const (
	module = "github.com/voxkiln/voxkiln/"
	root   = "../.."
)

func load(t *testing.T, mode packages.LoadMode, patterns ...string) []*packages.Package {
	t.Helper()
	loaded, err := packages.Load(&packages.Config{Mode: mode | packages.NeedName, Dir: root}, patterns...)
	if err != nil || packages.PrintErrors(loaded) > 0 || len(loaded) == 0 {
		t.Fatalf("loading %v: %v", patterns, err)
	}
	return loaded
}

func TestThePublicAPIIsAsRecorded(t *testing.T) {
	var public, lines []string
	for _, p := range load(t, 0, "./...") {
		if p.Name != "main" && !strings.Contains(p.PkgPath, "/internal") {
			public = append(public, p.PkgPath)
		}
	}
	for _, p := range load(t, packages.NeedTypes, public...) {
		for _, name := range p.Types.Scope().Names() {
			if object := p.Types.Scope().Lookup(name); object.Exported() {
				for _, line := range describe(object) {
					lines = append(lines, strings.TrimPrefix(p.PkgPath, module)+": "+line)
				}
			}
		}
	}
	record.Check(t, root+"/api/go.txt", lines)
}

func describe(object types.Object) []string {
	name := object.Name()
	switch object := object.(type) {
	case *types.Const:
		return []string{fmt.Sprint("const ", name, " ", spell(object.Type()), " = ", object.Val().ExactString())}
	case *types.TypeName:
		return describeType(name, object.Type())
	}
	return []string{name + " " + spell(object.Type())}
}

func describeType(name string, t types.Type) (lines []string) {
	kind := spell(t.Underlying())
	if fields, isStruct := t.Underlying().(*types.Struct); isStruct {
		kind = "struct"
		for field := range fields.Fields() {
			if field.Exported() {
				lines = append(lines, name+"."+field.Name()+" "+spell(field.Type()))
			}
		}
	}
	if lines = append(lines, "type "+name+" "+kind); types.Comparable(t) && kind == "struct" {
		lines = append(lines, "type "+name+" is comparable")
	}
	for method := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		if receiver := "(*" + name + ")."; method.Obj().Exported() {
			if types.NewMethodSet(t).Lookup(nil, method.Obj().Name()) != nil {
				receiver = name + "."
			}
			lines = append(lines, receiver+method.Obj().Name()+" "+spell(method.Type()))
		}
	}
	return lines
}

// spell leaves out the names of a function's parameters, which no caller depends on.
func spell(t types.Type) string {
	signature, isFunction := t.(*types.Signature)
	if !isFunction {
		return types.TypeString(t, (*types.Package).Name)
	}
	list := func(tuple *types.Tuple) (spelled []string) {
		for v := range tuple.Variables() {
			spelled = append(spelled, spell(v.Type()))
		}
		return spelled
	}
	parameters := list(signature.Params())
	if last := len(parameters) - 1; signature.Variadic() {
		parameters[last] = "..." + parameters[last][len("[]"):]
	}
	return strings.TrimSpace("func(" + strings.Join(parameters, ", ") + ") " + strings.Join(list(signature.Results()), ", "))
}
