package dev.weir.atproto.sync;

import java.util.Locale;

/** Every reason for which a frame is not applied. The label is public: it appears in metrics and in stored refusals. */
public enum RefusalReason {
    /** Not CBOR, or a field is missing, of the wrong type or of the wrong syntax. */
    MALFORMED_FRAME,
    /** Past one of the protocol's limits on the frame, its blocks or its number of ops. */
    TOO_LARGE,
    /** A path twice, or an op whose CIDs do not fit its action. */
    BAD_OPS,
    /** The CAR, the commit or a tree node is malformed, or a block does not hash to its CID. */
    BAD_BLOCKS,
    /** The signed commit names another account or revision than its frame. */
    COMMIT_MISMATCH,
    /** The signed tree does not hold what an op says. */
    OP_NOT_IN_TREE,
    /** A block that the checks need was not sent. */
    PROOF_INCOMPLETE,
    /** Undoing the ops does not lead to {@code prevData}. */
    UNLISTED_CHANGE,
    /** Not signed by the account's current key. */
    BAD_SIGNATURE,
    /** The DID does not exist, or its document has no signing key or no PDS. */
    UNKNOWN_DID,
    /** The DID document could not be fetched in time. */
    LOOKUP_FAILED,
    /** The revision is dated in the future. */
    FUTURE_REV,
    /** The revision is not after the account's newest. */
    OLD_REV,
    /** A repository that was fetched already holds what the commit did. */
    ALREADY_FETCHED,
    /** The frame's number is not after the last one applied to the account. */
    OLD_SEQ,
    /** The account is deactivated, taken down or deleted. */
    ACCOUNT_INACTIVE,
    /** New records were left out, since the account has as many as are kept of one. The rest was applied. */
    TOO_MANY_RECORDS;

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
