package settings

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/rankgate/rankgate/internal/text/textfile"
)

const maxFileSize = 1 << 20

// readText reads a small text file as UTF-8. Its errors name the file and the cure.
func readText(path string) ([]byte, error) {
	data, err := readBytes(path)
	if err != nil {
		return nil, err
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return text, nil
}

func readBytes(path string) ([]byte, error) {
	f, err := os.Open(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("%s: %w; create it, or correct the path", path, fs.ErrNotExist)
	case err != nil:
		return nil, fmt.Errorf("%w; name a file that this account may read", err)
	}
	defer f.Close()

	data, err := io.ReadAll(io.LimitReader(f, maxFileSize+1))
	switch {
	case err != nil:
		return nil, fmt.Errorf("%w; name a text file", err)
	case len(data) > maxFileSize:
		return nil, fmt.Errorf("%s is larger than 1 MiB; check that it is the right file", path)
	}
	return data, nil
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

func isMissing(path string) bool {
	_, err := os.Stat(path)
	return errors.Is(err, fs.ErrNotExist)
}
