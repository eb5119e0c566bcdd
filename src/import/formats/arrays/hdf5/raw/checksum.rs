//! The checksum of the newer structures, which is also the hash of a name.

use super::bytes::little_endian;

pub(crate) const CHECKSUM_BYTES: usize = 4;

/// Bob Jenkins's `hashlittle` with a seed of 0, which HDF5 takes as its checksum.
pub(crate) fn lookup3(bytes: &[u8]) -> u32 {
    /// The rotations of the six steps that mix a block in, and of the seven that end the hash.
    const MIXING: [u32; 6] = [4, 6, 8, 16, 19, 4];
    const ENDING: [u32; 7] = [14, 11, 25, 16, 4, 14, 24];

    let mut state = [0xdead_beef_u32.wrapping_add(bytes.len() as u32); 3];
    let mut blocks = bytes.chunks(12).peekable();
    while let Some(block) = blocks.next() {
        for (register, word) in state.iter_mut().zip(block.chunks(4)) {
            *register = register.wrapping_add(little_endian(word) as u32);
        }
        if blocks.peek().is_some() {
            for (step, rotation) in MIXING.into_iter().enumerate() {
                let [target, next, last] = [step % 3, (step + 1) % 3, (step + 2) % 3];
                state[target] =
                    state[target].wrapping_sub(state[last]) ^ state[last].rotate_left(rotation);
                state[last] = state[last].wrapping_add(state[next]);
            }
        } else {
            for (step, rotation) in ENDING.into_iter().enumerate() {
                let [target, before] = [(step + 2) % 3, (step + 1) % 3];
                state[target] = (state[target] ^ state[before])
                    .wrapping_sub(state[before].rotate_left(rotation));
            }
        }
    }
    state[2]
}
