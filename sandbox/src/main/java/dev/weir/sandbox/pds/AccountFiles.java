package dev.weir.sandbox.pds;

import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toSet;

import dev.weir.atproto.data.BlobRef;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DagCbor;
import dev.weir.atproto.scopes.MediaTypes;
import dev.weir.atproto.syntax.Did;
import dev.weir.queryapi.http.HttpError;
import dev.weir.sandbox.media.MediaFile;
import dev.weir.sandbox.network.Network;
import java.util.Collection;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The files of each account: its uploads, and the made-up pictures and tunes, which are anybody's to name. */
record AccountFiles(Network network, Uploads uploads) {
    void add(Did owner, MediaFile file) {
        uploads.add(owner, file, named(owner).map(BlobRef::cid).collect(toSet()));
    }

    /** What the account's records say of files, with repeats. */
    Stream<BlobRef> named(Did owner) {
        return namedIn(network.records(owner).values());
    }

    private static Stream<BlobRef> namedIn(Collection<Bytes> records) {
        return records.stream().flatMap(block -> BlobRef.allIn(DagCbor.decodeMap(block)).stream());
    }

    /** Empty unless a record of the account names it. */
    Optional<MediaFile> find(Did owner, Cid cid) {
        return reference(owner, cid)
                .flatMap(blob -> uploads.find(owner, cid)
                        .or(() -> network.blobs()
                                .find(cid)
                                .map(content -> new MediaFile(
                                        cid,
                                        content,
                                        MediaTypes.isType(blob.mimeType())
                                                ? blob.mimeType()
                                                : "application/octet-stream"))));
    }

    private Optional<BlobRef> reference(Did owner, Cid cid) {
        return named(owner).filter(blob -> blob.cid().equals(cid)).findFirst();
    }

    /** Throws unless a new record may name the file so. A PDS compares the type and the size only for the first that does. */
    void check(Did owner, Cid cid, Uploads.Facts claimed) {
        Uploads.Facts real = uploads.facts(owner, cid)
                .or(() -> network.blobs()
                        .find(cid)
                        .map(content -> new Uploads.Facts(claimed.mimeType(), content.length())))
                .orElseThrow(() -> new HttpError(
                        400,
                        "BlobNotFound",
                        "Could not find blob: " + cid + ". Upload it, or again if its last record has gone"));
        if (!real.equals(claimed) && reference(owner, cid).isEmpty()) {
            throw real.mimeType().equals(claimed.mimeType())
                    ? new HttpError(400, "InvalidSize", "The blob " + cid + " has " + real.size() + " bytes")
                    : new HttpError(400, "InvalidMimeType", "The blob " + cid + " has the type " + real.mimeType());
        }
    }

    /** Deletes the uploads that only these records named, which a commit has replaced or deleted. */
    void release(Did owner, Collection<Bytes> formerRecords) {
        Set<Cid> orphans = namedIn(formerRecords).map(BlobRef::cid).collect(toCollection(HashSet::new));
        if (!orphans.isEmpty()) {
            named(owner).map(BlobRef::cid).forEach(orphans::remove);
            orphans.forEach(cid -> uploads.remove(owner, cid));
        }
    }
}
