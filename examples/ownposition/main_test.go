package main

func Example() {
	main()
	// Output:
	// a barn goes up in the cart's way
	// the cart is at {296 88} after 1 replan
}
