package dev.weir.queryapi.blobs;

import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.SyntaxException;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.present.MediaUrls;

/** One account's blob. The same bytes of another account are another blob, with rules of their own. */
public record BlobId(Did owner, Cid cid) {
    /** Throws an {@link HttpError} unless the path is {@code /blob/DID/CID}. */
    static BlobId ofPath(String path) {
        String[] parts = path.substring(MediaUrls.BLOBS.length()).split("/", -1);
        if (parts.length != 2) {
            throw HttpError.invalidRequest("The address of a blob is /blob/DID/CID");
        }
        try {
            return new BlobId(new Did(parts[0]), Cid.parse(parts[1]));
        } catch (SyntaxException | DataException e) {
            throw HttpError.invalidRequest("The address of a blob is /blob/DID/CID: " + e.getMessage());
        }
    }
}
