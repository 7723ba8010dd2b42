package panel

import (
	"maps"
	"strconv"
)

const pageSize = 25

// pageIndex returns which page of a list is wanted, counted from 0.
func (r *request) pageIndex() int { return int(min(max(r.number("page"), 1), 1_000_000)) - 1 }

// pager is the links between the pages of a list.
type pager struct {
	Number, Count, Total int
	Previous, Next       string
}

func (r *request) pager(total int) pager {
	p := pager{Count: max((total+pageSize-1)/pageSize, 1), Total: total}
	p.Number = min(r.pageIndex()+1, p.Count)
	link := func(number int) string {
		query := maps.Clone(r.form)
		query.Set("page", strconv.Itoa(number))
		return "?" + query.Encode()
	}
	if p.Number > 1 {
		p.Previous = link(p.Number - 1)
	}
	if p.Number < p.Count {
		p.Next = link(p.Number + 1)
	}
	return p
}

// pageOf returns the wanted page of a list.
func pageOf[T any](r *request, all []T) ([]T, pager) {
	p := r.pager(len(all))
	return all[(p.Number-1)*pageSize : min(p.Number*pageSize, len(all))], p
}
