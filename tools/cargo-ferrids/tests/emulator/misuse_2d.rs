//! Safe programs that use the 2D engines in an unusual order.
