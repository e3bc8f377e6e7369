//! Safe programs that use textures and lists in an unusual order.
