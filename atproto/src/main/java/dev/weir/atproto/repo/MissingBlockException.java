package dev.weir.atproto.repo;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.data.Cid;

/** A block that the work needs is not among those given. That proves nothing about what the block holds. */
public final class MissingBlockException extends RuntimeException {
    public MissingBlockException(String role, Cid cid) {
        super(role + " " + cid + " is not among the blocks");
    }

    @Override
    public String getMessage() {
        return requireNonNull(super.getMessage());
    }
}
