package dev.weir.atproto.data;

import dev.weir.atproto.syntax.Quoting;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A content identifier of version 1, which is also the data model's link. Records may link to any kind; repositories
 * use only {@link #isDagCbor} ones. Spec: https://atproto.com/specs/data-model#link-and-cid-formats
 */
public final class Cid implements Value, Comparable<Cid> {
    private static final int MAX_BYTES = 100;
    private static final int PREFIX_BYTES = 4;
    private static final int DIGEST_BYTES = 32;
    private static final byte DAG_CBOR = 0x71;
    private static final byte RAW = 0x55;
    private static final byte SHA_256 = 0x12;
    private static final byte[] BLOCK_PREFIX = {1, DAG_CBOR, SHA_256, DIGEST_BYTES};

    private final byte[] bytes;

    private Cid(byte[] bytes) {
        this.bytes = bytes;
    }

    /** The CID of a DAG-CBOR block: a record, a tree node or a commit. */
    public static Cid ofBlock(Bytes block) {
        return hashing(DAG_CBOR, block);
    }

    public static Cid ofBlob(Bytes content) {
        return hashing(RAW, content);
    }

    public static Cid parse(String text) {
        if (!text.startsWith("b") || text.length() > 2 * MAX_BYTES) {
            throw new DataException(Quoting.quote(text) + " is not a CID in base32");
        }
        return decode(Bytes.wrap(Base32.decode(text.substring(1))));
    }

    /** Reads a binary CID that fills {@code binary}. */
    public static Cid decode(Bytes binary) {
        Cid cid = decodePrefix(binary);
        if (cid.length() != binary.length()) {
            throw new DataException("a CID has bytes after its digest");
        }
        return cid;
    }

    /** Reads the binary CID that {@code source} starts with. */
    public static Cid decodePrefix(Bytes source) {
        int usual = PREFIX_BYTES + DIGEST_BYTES;
        if (source.length() >= usual
                && Arrays.equals(
                        source.array, source.offset, source.offset + PREFIX_BYTES, BLOCK_PREFIX, 0, PREFIX_BYTES)) {
            return new Cid(Arrays.copyOfRange(source.array, source.offset, source.offset + usual));
        }
        VarintReader reader = new VarintReader(source);
        if (reader.next() != 1) {
            throw new DataException("a CID is not of version 1");
        }
        reader.next(); // codec
        reader.next(); // hash function
        reader.take(reader.next());
        if (reader.position() > MAX_BYTES) {
            throw new DataException("a CID is longer than " + MAX_BYTES + " bytes");
        }
        return new Cid(source.slice(0, reader.position()).toArray());
    }

    private static Cid hashing(byte codec, Bytes content) {
        byte[] bytes = Arrays.copyOf(new byte[] {1, codec, SHA_256, DIGEST_BYTES}, PREFIX_BYTES + DIGEST_BYTES);
        System.arraycopy(Sha256.of(content), 0, bytes, PREFIX_BYTES, DIGEST_BYTES);
        return new Cid(bytes);
    }

    /** Whether this is the kind that commits, tree nodes and records have: DAG-CBOR under SHA-256. */
    public boolean isDagCbor() {
        return isSha256() && bytes[1] == DAG_CBOR;
    }

    /** Whether {@code content} hashes to this. Only SHA-256 ever does. */
    public boolean matches(Bytes content) {
        return hasDigest(Sha256.of(content));
    }

    /** The same for content that has been hashed with SHA-256 already. */
    public boolean hasDigest(byte[] digest) {
        return isSha256() && Arrays.equals(bytes, PREFIX_BYTES, bytes.length, digest, 0, digest.length);
    }

    public boolean isSha256() {
        return bytes.length == PREFIX_BYTES + DIGEST_BYTES && bytes[2] == SHA_256 && bytes[3] == DIGEST_BYTES;
    }

    public int length() {
        return bytes.length;
    }

    public Bytes binary() {
        return Bytes.wrap(bytes);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Cid that && Arrays.equals(bytes, that.bytes);
    }

    /** The end of the digest is as good as a hash of the whole. */
    @Override
    public int hashCode() {
        int end = bytes.length;
        return bytes[end - 1] << 24 ^ bytes[end - 2] << 16 ^ bytes[end - 3] << 8 ^ bytes[end - 4];
    }

    @Override
    public int compareTo(Cid other) {
        return Arrays.compareUnsigned(bytes, other.bytes);
    }

    @Override
    public String toString() {
        return 'b' + Base32.encode(bytes);
    }
}
