"""What each way of measuring cannot see, in sentences for reports and certificates."""

_FILES = "Files that it writes are not counted."

ESCAPES: dict[str, tuple[str, ...]] = {
    "ledger": ("Up to 48 KiB outside the ledger passes the audit, as object headers and scalars.",),
    "traced": (
        _FILES,
        "An answer that it reads back as scratch is not counted.",
        "Small amounts from malloc in compiled extensions are not seen, nor buffers made before the call.",
    ),
    "native": (
        _FILES,
        "The first 4 KiB of stack and the first 8 KiB of static storage are not counted.",
        "Scratch that it keeps inside the input, or inside the blocks that hold the answer, is not counted.",
        "Static storage counts only where solve is the first to write to it, so constant tables do not.",
        "The heap is counted as the bytes asked for, without the allocator's own overhead.",
        "In Rust, only the global allocator's heap is seen, and not that of malloc or mmap called directly.",
    ),
    "declared": ("The figures are the program's own word. Nothing was measured to confirm them.",),
    "process": (_FILES,),
}
