package demo

import (
	"net"
	"net/http"
	"slices"
	"strings"
)

// contentPolicy lets the page load only its own files. With Trusted Types, the
// browser also refuses to read any string as HTML.
const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
	"base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'"

// guard keeps other sites out. Their pages can reach loopback through the
// visitor's browser, but then send their own Origin or, after rebinding their
// name, their own Host.
func guard(address string, next http.Handler) http.Handler {
	_, port, _ := net.SplitHostPort(address)
	hosts := []string{address, "localhost:" + port}
	if port == "80" { // which browsers leave out
		hosts = append(hosts, strings.TrimSuffix(address, ":80"), "localhost")
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", contentPolicy)
		header.Set("Cross-Origin-Resource-Policy", "same-origin")
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Cache-Control", "no-store")
		if origin := r.Header.Get("Origin"); !slices.Contains(hosts, r.Host) || origin != "" && origin != "http://"+r.Host {
			http.Error(w, "The demo answers only its own page, at http://"+address, http.StatusForbidden)
			return
		}
		next.ServeHTTP(w, r)
	})
}
