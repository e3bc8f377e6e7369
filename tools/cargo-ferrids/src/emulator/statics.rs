//! A loaded core's static memory, where Linux says where that is. It only serves speed.

use std::ffi::{c_int, c_void};
use std::ops::Range;
use std::{ptr, slice};

/// The whole pages of a library's largest writable segment.
pub struct Statics {
    start: *mut u8,
    length: usize,
}

fn page_size() -> usize {
    // SAFETY: this takes no pointers.
    unsafe { libc::sysconf(libc::_SC_PAGESIZE) as usize }
}

impl Statics {
    /// Those of the library that has this function. They last as long as it is loaded.
    pub fn beside(function: *const c_void) -> Option<Self> {
        type Search = (usize, Option<Range<usize>>);
        unsafe extern "C" fn visit(
            info: *mut libc::dl_phdr_info,
            _: usize,
            data: *mut c_void,
        ) -> c_int {
            // SAFETY: the loader describes one library, and `data` is the `Search` below.
            let (info, (function, found)) = unsafe { (&*info, &mut *data.cast::<Search>()) };
            // SAFETY: the library has this many headers.
            let headers = unsafe { slice::from_raw_parts(info.dlpi_phdr, info.dlpi_phnum.into()) };
            let loaded = headers.iter().filter(|header| header.p_type == libc::PT_LOAD);
            let segments = loaded.map(|header| {
                let start = (info.dlpi_addr as usize).wrapping_add(header.p_vaddr as usize);
                (start..start + header.p_memsz as usize, header.p_flags & libc::PF_W != 0)
            });
            if segments.clone().any(|(range, _)| range.contains(function)) {
                let writable = segments.filter_map(|(range, writable)| writable.then_some(range));
                *found = writable.max_by_key(Range::len);
            }
            found.is_some().into()
        }

        let mut search: Search = (function.addr(), None);
        // SAFETY: `visit` takes a `Search`.
        unsafe { libc::dl_iterate_phdr(Some(visit), (&raw mut search).cast()) };
        let (range, page) = (search.1?, page_size());
        let start = range.start.next_multiple_of(page);
        let length = range.end.checked_sub(start)? / page * page;
        Some(Self { start: ptr::with_exposed_provenance_mut(start), length })
    }

    /// A core clears tens of megabytes as it starts, and most of that time is page faults.
    pub fn prefer_huge_pages(&self) {
        // SAFETY: the pages are mapped, and this advice does not change what they hold.
        unsafe { libc::madvise(self.start.cast(), self.length, libc::MADV_HUGEPAGE) };
    }

    /// Finds `size` bytes that have `landmark` at `offset`. Pages that were never used are skipped.
    pub fn find(&self, landmark: &[u8], offset: usize, size: usize) -> Option<*mut u8> {
        let page = page_size();
        let mut resident = vec![0_u8; self.length / page];
        // SAFETY: the pages are mapped, and there is a byte for each.
        unsafe { libc::mincore(self.start.cast(), self.length, resident.as_mut_ptr()) };
        let mut end = 0;
        resident.chunk_by(|a, b| a & 1 == b & 1).find_map(|run| {
            let (start, length) = (self.start.wrapping_add(end), run.len() * page);
            end += length;
            // SAFETY: the run is within the segment, and the core is not running.
            let found = (run[0] & 1 == 1).then(|| unsafe {
                libc::memmem(start.cast(), length, landmark.as_ptr().cast(), landmark.len())
            })?;
            let at = found.addr().checked_sub(self.start.addr() + offset)?;
            (at + size <= self.length).then(|| self.start.wrapping_add(at))
        })
    }
}
