package gltf

import (
	"encoding/base64"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"path"
	"regexp"
	"strings"
)

// scheme needs two letters, because one is a Windows drive.
var scheme = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9+.-]+:`)

// resource returns the bytes that a URI holds or names.
func (r *reader) resource(uri string) ([]byte, error) {
	if isData(uri) {
		return decodeData(uri)
	}
	if local, ok := strings.CutPrefix(uri, "file:///"); ok {
		uri = "/" + local
	} else if scheme.MatchString(uri) {
		return nil, fmt.Errorf("%.200q is not a local file, and the network is never read: "+
			"save it beside the model and refer to it by name", uri)
	}
	return r.escapedFile(uri)
}

// escapedFile reads the side file whose name uri percent-encodes. Some exporters
// write a name as it is, percent signs included, so uri itself is tried next.
func (r *reader) escapedFile(uri string) ([]byte, error) {
	name, err := url.PathUnescape(uri)
	if err != nil {
		return r.file(uri)
	}
	data, err := r.file(name)
	if !errors.Is(err, fs.ErrNotExist) || name == uri {
		return data, err
	}
	data, literalErr := r.file(uri)
	if literalErr != nil {
		return nil, err
	}
	return data, nil
}

// file reads a side file once, however many buffers name it.
func (r *reader) file(name string) ([]byte, error) {
	key := path.Clean(strings.ReplaceAll(name, `\`, "/"))
	if data, ok := r.files[key]; ok {
		return data, nil
	}
	data, err := r.readFile(name)
	if err != nil {
		return nil, err
	}
	r.files[key] = data
	r.inputBytes += len(data)
	return data, nil
}

func isData(uri string) bool { return len(uri) >= 5 && strings.EqualFold(uri[:5], "data:") }

func decodeData(uri string) ([]byte, error) {
	mediaType, payload, ok := strings.Cut(uri, ",")
	if !ok {
		return nil, errors.New("its data URI has no comma: " + exportAgain)
	}
	data, err := decodePayload(mediaType, payload)
	if err != nil {
		return nil, fmt.Errorf("its data URI is damaged (%w): %s", err, exportAgain)
	}
	return data, nil
}

// decodePayload undoes percent-encoding, and then base64 if mediaType asks for it.
func decodePayload(mediaType, payload string) ([]byte, error) {
	payload, err := url.PathUnescape(payload)
	if err != nil {
		return nil, err
	}
	if !strings.HasSuffix(strings.ToLower(mediaType), ";base64") {
		return []byte(payload), nil
	}
	return base64.RawStdEncoding.DecodeString(strings.TrimRight(payload, "="))
}
