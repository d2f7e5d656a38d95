//! A type-aligned catenable queue.
