package dev.weir.sandbox.server;

import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.syntax.AtIdentifier;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.Quoting;
import dev.weir.atproto.syntax.RecordKey;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.network.Network;

/** What the public methods share: their parameters and their refusals. */
public final class Reads {
    public static final String PREFIX = "/xrpc/com.atproto.";

    private Reads() {}

    /** The account, if its repository may be read. */
    public static Account available(Network network, AtIdentifier name) {
        Account account = network.resolve(name).orElseThrow(() -> notFound(name));
        if (account.status().active()) {
            return account;
        }
        throw switch (String.valueOf(account.status().reason())) {
            case "deactivated" -> new HttpError(400, "RepoDeactivated", name + " is deactivated");
            case "takendown" -> new HttpError(400, "RepoTakendown", name + " is taken down");
            case "suspended" -> new HttpError(400, "RepoSuspended", name + " is suspended");
            default -> notFound(name);
        };
    }

    static HttpError notFound(AtIdentifier name) {
        return new HttpError(400, "RepoNotFound", "Could not find repo for DID: " + name);
    }

    static RepoPath path(Request request) {
        return new RepoPath(request.require("collection", Nsid::new), request.require("rkey", RecordKey::new));
    }

    public static int limit(Request request, int usual, int most) {
        int limit = request.find("limit", Integer::parseInt).orElse(usual);
        if (limit < 1 || limit > most) {
            throw HttpError.badParameter("limit", "must be from 1 to " + most);
        }
        return limit;
    }

    static boolean flag(String text) {
        if (!text.equals("true") && !text.equals("false")) {
            throw new IllegalArgumentException(Quoting.quote(text) + " is neither true nor false");
        }
        return text.equals("true");
    }

    public static Cid cid(String text) {
        try {
            return Cid.parse(text);
        } catch (DataException e) {
            throw new IllegalArgumentException(Quoting.quote(text) + " is not a CID", e);
        }
    }
}
