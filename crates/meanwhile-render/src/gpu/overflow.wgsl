// Runs after vello. See overflow.rs.

override MARK: u32;

struct Corner {
    // The last pixel there that was not the mark.
    pixel: u32,
    has_overflowed: u32,
}

@group(0) @binding(0) var frame: texture_2d<f32>;
@group(0) @binding(1) var<storage, read_write> corner: Corner;

@compute @workgroup_size(1)
fn main() {
    let found = pack4x8unorm(textureLoad(frame, vec2(0), 0));
    corner.has_overflowed = u32(found == MARK);
    if found != MARK {
        corner.pixel = found;
    }
}
