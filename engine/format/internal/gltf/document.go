package gltf

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"reflect"
	"strconv"
	"strings"
)

// The remedies that errors end with.
const (
	exportAgain = "export the model again"
	copyAgain   = "download or copy it again"
)

// document is the part of a file's JSON that is in use.
type document struct {
	header
	ExtensionsRequired []string

	Scene       *natural
	Scenes      []sceneRoots
	Nodes       []node
	Meshes      []mesh
	Accessors   []accessor
	BufferViews []bufferView
	Buffers     []buffer

	Skins      []lenient[skin]
	Animations []lenient[animation]
	Materials  []lenient[material]
	Textures   []lenient[texture]
	Samplers   []lenient[textureSampler]
	Images     []lenient[storedImage]
	Extensions struct {
		Punctual struct{ Lights []lenient[light] } `json:"KHR_lights_punctual"`
	}
}

// header is what every version of glTF has in common.
type header struct {
	Asset struct {
		Version    json.RawMessage // a number in some old files
		MinVersion string
	}
}

// natural is an index, a count, an offset or an enumerated value. It is small
// enough that its product with a stride cannot overflow.
type natural int

// UnmarshalJSON also takes 3.0 and 3e2, as the specification asks.
func (n *natural) UnmarshalJSON(data []byte) error {
	value, err := strconv.ParseFloat(string(data), 64)
	if err != nil || value < 0 || value >= 1<<53 || value != math.Trunc(value) {
		return &json.UnmarshalTypeError{Value: fmt.Sprintf("%.24q", data), Type: reflect.TypeFor[natural]()}
	}
	*n = natural(value)
	return nil
}

// at returns the item that an index from the file refers to. kind names such an item
// in the error for an index that is out of range.
func at[T any](items []T, index natural, kind string) (*T, error) {
	if int(index) >= len(items) {
		return nil, fmt.Errorf("%s %d is out of range, as the file has %d: %s", kind, index, len(items), exportAgain)
	}
	return &items[index], nil
}

// label names an object in an error.
func label(kind string, index natural, name string) string {
	if name == "" {
		return fmt.Sprintf("%s %d", kind, index)
	}
	return fmt.Sprintf("%s %d (%.80q)", kind, index, name)
}

func parse(data []byte) (*document, error) {
	if !bytes.HasPrefix(bytes.TrimSpace(data), []byte("{")) {
		return nil, errors.New("it is not glTF, which starts with \"{\" or \"glTF\": check the file's type")
	}
	doc := documentWithRoomFor(data)
	if err := json.Unmarshal(data, &doc); err != nil {
		return nil, explainDocument(data, err)
	}
	return &doc, doc.checkVersion()
}

// documentWithRoomFor returns an empty document whose longest lists have room for about what data holds.
// Otherwise most of the time for a file of very many meshes goes to copying those lists as they grow.
func documentWithRoomFor(data []byte) document {
	const leastBytesAnItem = 64 // so that a small file cannot ask for much memory
	count := func(key string) int { return min(bytes.Count(data, []byte(key)), len(data)/leastBytesAnItem) }
	return document{
		Nodes:       make([]node, 0, count(`"mesh"`)),
		Meshes:      make([]mesh, 0, count(`"primitives"`)),
		Accessors:   make([]accessor, 0, count(`"componentType"`)),
		BufferViews: make([]bufferView, 0, count(`"byteLength"`)),
	}
}

// explainDocument says why data, which gave jsonErr, is not a document. Another
// version of glTF has other types, so a wrong version is the better explanation.
func explainDocument(data []byte, jsonErr error) error {
	var h header
	if err := json.Unmarshal(data, &h); err != nil {
		return explainJSON(data, jsonErr)
	}
	if err := h.checkVersion(); err != nil {
		return err
	}
	return explainJSON(data, jsonErr)
}

func (h header) checkVersion() error {
	version := strings.Trim(string(h.Asset.Version), `"`)
	major, _, _ := strings.Cut(version, ".")
	if major != "2" {
		return versionError(version)
	}
	if least := h.Asset.MinVersion; least != "" && least != "2.0" {
		return versionError(least)
	}
	return nil
}

func versionError(version string) error {
	major, _, _ := strings.Cut(version, ".")
	switch major {
	case "":
		return errors.New("it has no asset.version, so it is glTF 1.0 or other JSON: export the model as glTF 2.0")
	case "1":
		return errors.New("it is glTF 1.0, which is not read: convert it to glTF 2.0, for example with gltf-pipeline")
	}
	return fmt.Errorf("it needs glTF version %.24q, which is not read: export the model as glTF 2.0", version)
}

// explainJSON rewords an error of encoding/json in the file's terms, with a remedy.
func explainJSON(data []byte, err error) error {
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		var whole json.RawMessage
		// Unlike Unmarshal, a Decoder tells a text that ends early from other syntax errors.
		streamErr := json.NewDecoder(bytes.NewReader(data)).Decode(&whole)
		if streamErr == io.ErrUnexpectedEOF {
			return errors.New("the file is cut off in its JSON: " + copyAgain)
		}
		line := 1 + bytes.Count(data[:syntax.Offset-1], []byte("\n"))
		return fmt.Errorf("line %d is not valid JSON (%w): correct it, or %s", line, err, exportAgain)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if mismatch.Field == "" {
			return fmt.Errorf("it cannot be %s: %s", mismatch.Value, exportAgain)
		}
		return fmt.Errorf("the property %q cannot be %s: %s",
			propertyPath(mismatch.Field), mismatch.Value, exportAgain)
	}
	return err
}

// embedded drops the names of embedded structs from a path of fields.
var embedded = strings.NewReplacer("header.", "", "span.", "")

// propertyPath spells a path of Go fields as the file does.
func propertyPath(fields string) string {
	names := strings.Split(embedded.Replace(fields), ".")
	for i, name := range names {
		if name == "URI" {
			names[i] = "uri"
		} else if name != "" && !strings.Contains(name, "_") {
			names[i] = strings.ToLower(name[:1]) + name[1:]
		}
	}
	return strings.Join(names, ".")
}
