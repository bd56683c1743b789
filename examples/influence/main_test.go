package main

func Example() {
	main()
	// Output:
	// the guard holds {17.5 16.5}, where control is 0.0
	// the courier reached {45.5 16.5} and met at most 0.0 of the enemy's strength
}
