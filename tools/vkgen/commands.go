package main

import (
	"fmt"
	"go/token"
	"strings"
)

func (a *api) commandsSource() string {
	var fields, table, methods strings.Builder
	for _, c := range a.commands {
		fmt.Fprintf(&fields, "%s uintptr\n", c.Proto.Name)
		fmt.Fprintf(&table, "%q: &a.%[1]s,\n", c.Proto.Name)
		methods.WriteString(a.method(c))
	}
	return fmt.Sprintf(`import (
	"unsafe"

	"github.com/ebitengine/purego"
)

// API holds the entry points of one instance.
type API struct {
%s}

func (a *API) entryPoints() map[string]*uintptr {
return map[string]*uintptr{
%s}
}

%s`, &fields, &table, &methods)
}

// method returns the wrapper of c. One that yields a VkResult returns an error.
func (a *api) method(c command) string {
	var params, args []string
	var stamps strings.Builder
	for _, p := range c.Params {
		name := paramName(p.Name)
		switch {
		case p.Type == "VkAllocationCallbacks":
			args = append(args, "0")
			continue
		case p.Type == "void" && p.pointers() == 1, p.pointers() == 0:
			args = append(args, "uintptr("+name+")")
		default:
			// The conversion must be in the call, to keep the memory alive and in place.
			args = append(args, "uintptr(unsafe.Pointer("+name+"))")
		}
		params = append(params, name+" "+a.goType(p))
		stamps.WriteString(a.stampCall(p, paramName))
	}
	signature := fmt.Sprintf("func (a *API) %s(%s)", strings.TrimPrefix(c.Proto.Name, "vk"), strings.Join(params, ", "))
	call := fmt.Sprintf("purego.SyscallN(a.%s, %s)", c.Proto.Name, strings.Join(args, ", "))
	if c.Proto.Type == "void" {
		return fmt.Sprintf("%s {\n%s%s\n}\n\n", signature, &stamps, call)
	}
	return fmt.Sprintf(`%s error {
if err := injected(%[4]q); err != nil {
return err
}
%[2]sresult, _, _ := %s
return check(%q, Result(result))
}

`, signature, &stamps, call, c.Proto.Name)
}

func paramName(name string) string {
	if token.IsKeyword(name) {
		return name + "_"
	}
	return name
}
