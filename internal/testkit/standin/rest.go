package standin

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/rankgate/rankgate/internal/snowflake"
)

const (
	maxFileSize    = 10 << 20
	maxRequestSize = 25 << 20
)

// call is a request being served.
type call struct {
	*http.Request
	record Request
	files  []File
	broken error // why it could not be read
}

type response struct {
	status int
	code   int
	header http.Header
	body   []byte
}

var apiPrefix = regexp.MustCompile(`^/api/v\d+`)

func (s *Server) rest(route string, serve endpoint) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		body, err := io.ReadAll(io.LimitReader(r.Body, maxRequestSize+1))
		if err != nil {
			return // the client has gone
		}
		c := &call{Request: r, record: Request{
			Time:   time.Now(),
			Method: r.Method,
			Path:   r.URL.Path[len(apiPrefix.FindString(r.URL.Path)):],
			Route:  route,
			Query:  r.URL.RawQuery,
		}}
		c.broken = errors.Join(c.readBody(body), c.readReason())

		fault := s.matchFault(c)
		if !fault.pause(s.life, false) {
			return
		}
		res := s.decide(c, serve, fault)
		if !fault.pause(s.life, true) {
			return
		}
		for name, values := range res.header {
			w.Header()[name] = values
		}
		if res.body != nil && res.header.Get("Content-Type") == "" {
			w.Header().Set("Content-Type", "application/json")
		}
		w.Header().Set("Date", s.now().UTC().Format(http.TimeFormat))
		w.WriteHeader(res.status)
		_, _ = w.Write(res.body)
	})
}

// decide applies a request and records it in one step, so whoever sees the
// effect also finds the record. It takes the lock.
func (s *Server) decide(c *call, serve endpoint, fault *Injection) response {
	defer s.write()()
	if in := s.interactions[c.PathValue("token")]; in != nil {
		in.requests++
		defer in.changed.fire()
	}
	res, limited := s.throttle(c)
	if !limited {
		res = fault.around(func() response { return s.apply(c, serve) })
	}
	if res.status == http.StatusUnauthorized || res.status == http.StatusForbidden || res.status == http.StatusTooManyRequests {
		s.rates.refusals.add(time.Now(), refusalPeriod, 1)
	}
	if !s.opts.NoHistory {
		c.record.Status, c.record.Code = res.status, res.code
		s.requests = append(s.requests, c.record)
	}
	return res
}

func (s *Server) apply(c *call, serve endpoint) response {
	var result any
	err := c.broken
	if err == nil {
		result, err = serve(c)
	}
	if r, refused := errors.AsType[refusal](err); refused {
		if r.malformed {
			s.violations = append(s.violations, Violation{Where: c.Method + " " + c.record.Path, Code: r.code, Problem: r.message})
		}
		return r.response()
	}
	switch result := result.(type) {
	case nil:
		return response{status: http.StatusNoContent}
	case File:
		return response{status: http.StatusOK, header: http.Header{"Content-Type": {"application/octet-stream"}}, body: result.Data}
	default:
		return response{status: http.StatusOK, body: encode(result)}
	}
}

func (r refusal) response() response {
	return response{status: r.status, code: r.code, body: encode(object{"code": r.code, "message": r.message})}
}

func (c *call) readBody(body []byte) error {
	kind, params, _ := mime.ParseMediaType(c.Header.Get("Content-Type"))
	switch {
	case len(body) > maxRequestSize:
		return errTooLarge
	case len(body) == 0 || kind == "application/json":
		c.record.Body = body
		return nil
	case kind != "multipart/form-data":
		return invalid("the Content-Type is %q", kind)
	}
	for parts := multipart.NewReader(bytes.NewReader(body), params["boundary"]); ; {
		part, err := parts.NextPart()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return invalid("%v", err)
		}
		switch data, err := io.ReadAll(part); {
		case err != nil:
			return invalid("%v", err)
		case len(data) > maxFileSize:
			return errTooLarge
		case part.FormName() == "payload_json":
			c.record.Body = data
		default:
			c.files = append(c.files, File{Name: part.FileName(), Data: data})
		}
	}
}

func (c *call) readReason() error {
	header := c.Header.Get("X-Audit-Log-Reason")
	reason, err := url.PathUnescape(header)
	if header == "" && c.URL.RawQuery != "" {
		reason = c.URL.Query().Get("reason")
	}
	c.record.Reason = reason
	var f form
	f.require(err == nil && !strings.ContainsFunc(header, func(r rune) bool { return r > '~' }), "X-Audit-Log-Reason is not percent-encoded")
	f.text("audit log reason", reason, 0, 512)
	return f.err()
}

func (c *call) id(name string) snowflake.ID { return snowflake.From(c.PathValue(name)) }

// limit reads the query's page size, which is 1 to most.
func (c *call) limit(fallback, most int) (int, error) {
	text := cmp.Or(c.URL.Query().Get("limit"), strconv.Itoa(fallback))
	n, err := strconv.Atoi(text)
	if err != nil || n < 1 || n > most {
		return 0, invalid("limit is %q, not 1 to %d", text, most)
	}
	return n, nil
}

// decode reads the JSON body. An absent one leaves into as it is.
func (c *call) decode(into any) error { return decode(c.record.Body, into) }

func decode(data []byte, into any) error {
	if len(data) == 0 {
		return nil
	}
	if err := json.Unmarshal(data, into); err != nil {
		return invalid("%v", err)
	}
	return nil
}

func (s *Server) byBot(c *call) cause { return cause{s.bot, c.record.Reason} }
