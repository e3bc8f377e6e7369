//! What differs between consoles and loaders.
