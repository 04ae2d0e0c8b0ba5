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
		return nil, fmt.Errorf("%.200q is not a local file, and the network is never read: save it beside the model and refer to it by name", uri)
	}

	// Some exporters write a file's name as it is, percent signs included.
	name, err := url.PathUnescape(uri)
	if err != nil {
		return r.file(uri)
	}
	data, err := r.file(name)
	if errors.Is(err, fs.ErrNotExist) && name != uri {
		if data, err := r.file(uri); err == nil {
			return data, nil
		}
	}
	return data, err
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
	r.present += len(data)
	return data, nil
}

func isData(uri string) bool { return len(uri) >= 5 && strings.EqualFold(uri[:5], "data:") }

func decodeData(uri string) ([]byte, error) {
	mediaType, payload, ok := strings.Cut(uri, ",")
	if !ok {
		return nil, errors.New("its data URI has no comma: " + exportAgain)
	}
	payload, err := url.PathUnescape(payload)
	data := []byte(payload)
	if err == nil && strings.HasSuffix(strings.ToLower(mediaType), ";base64") {
		data, err = base64.RawStdEncoding.DecodeString(strings.TrimRight(payload, "="))
	}
	if err != nil {
		return nil, fmt.Errorf("its data URI is damaged (%w): %s", err, exportAgain)
	}
	return data, nil
}
