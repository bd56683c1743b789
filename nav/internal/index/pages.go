package index

const pageSize = 1 << 12

// pages is a list that grows without moving, since a copy of millions of elements would take longer than a tick.
type pages[T any] struct {
	pages  []*[pageSize]T
	length int
}

func (p *pages[T]) add(element T) {
	if p.length == len(p.pages)*pageSize {
		p.pages = append(p.pages, new([pageSize]T))
	}
	p.pages[p.length/pageSize][p.length%pageSize], p.length = element, p.length+1
}

func (p *pages[T]) at(k uint32) T { return p.pages[k/pageSize][k%pageSize] }
