package dev.weir.sandbox.server;

import dev.weir.atproto.concurrent.Threads;
import dev.weir.atproto.data.Bytes;
import dev.weir.atproto.data.Cid;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.repo.Car;
import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.Nsid;
import dev.weir.atproto.syntax.RepoPath;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.sandbox.network.Account;
import dev.weir.sandbox.network.Network;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The methods of {@code com.atproto.sync}, as a relay and a PDS have them. */
record SyncReads(Network network) {
    private static final int USUAL_PAGE = 500;

    Response subscribe(Request request) {
        long cursor = request.find("cursor", Long::parseLong).orElseGet(network::lastSeq);
        return Response.webSocket(socket -> Threads.start("subscription", new Subscription(network, socket, cursor)));
    }

    /** It is whole, whatever {@code since} says. */
    Response repository(Request request) {
        return car(export(request, null));
    }

    Response proof(Request request) {
        return car(export(request, Reads.path(request)));
    }

    /** Only those of the repository as it is now. */
    Response blocks(Request request) {
        if (request.all("cids").isEmpty()) {
            throw HttpError.badParameter("cids", "is required");
        }
        Car whole = Car.decode(export(request, null));
        Map<Cid, Bytes> found = new LinkedHashMap<>();
        for (Cid cid : request.all("cids", Reads::cid)) {
            found.put(
                    cid,
                    Optional.ofNullable(whole.find(cid))
                            .orElseThrow(() -> HttpError.invalidRequest("The repository has no block " + cid)));
        }
        return car(Car.encode(whole.root(), found));
    }

    private Bytes export(Request request, @Nullable RepoPath only) {
        Did did = Reads.available(network, request.require("did", Did::new)).did();
        return network.export(did, only).orElseThrow(() -> Reads.notFound(did));
    }

    private static Response car(Bytes file) {
        return Response.of(200, "application/vnd.ipld.car", file);
    }

    Response latestCommit(Request request) {
        synchronized (network) { // the CID and the rev are of one commit
            Account account = Reads.available(network, request.require("did", Did::new));
            if (account.rev() == null) {
                throw Reads.notFound(account.did());
            }
            return Response.json(
                    200,
                    MapValue.builder()
                            .putText("cid", network.head(account.did()))
                            .putText("rev", account.rev())
                            .build());
        }
    }

    Response status(Request request) {
        Did did = request.require("did", Did::new);
        return Response.json(
                200,
                describe(network.find(did).orElseThrow(() -> Reads.notFound(did)))
                        .build());
    }

    private static MapValue.Builder describe(Account account) {
        return MapValue.builder()
                .putText("did", account.did())
                .put("active", account.status().active())
                .putText("status", account.status().reason())
                .putText("rev", account.rev());
    }

    Response listAll(Request request) {
        synchronized (network) {
            return list(
                    request,
                    Reads.limit(request, USUAL_PAGE, 1000),
                    account -> true,
                    account -> describe(account).putText("head", network.head(account.did())));
        }
    }

    Response listByCollection(Request request) {
        Nsid collection = request.require("collection", Nsid::new);
        return list(
                request,
                Reads.limit(request, USUAL_PAGE, 2000),
                account -> network.records(account.did()).keySet().stream()
                        .anyMatch(path -> path.collection().equals(collection)),
                account -> MapValue.builder().putText("did", account.did()));
    }

    /** The active accounts that have a repository, in the order of their DIDs. */
    private Response list(
            Request request, int limit, Predicate<Account> isListed, Function<Account, MapValue.Builder> entry) {
        String after = request.find("cursor").orElse("");
        List<Account> page = network.accounts().stream()
                .filter(account -> account.status().active()
                        && account.rev() != null
                        && account.did().value().compareTo(after) > 0)
                .filter(isListed)
                .sorted(Comparator.comparing(Account::did))
                .limit(limit)
                .toList();
        return Response.json(
                200,
                MapValue.builder()
                        .put(
                                "repos",
                                page.stream()
                                        .map(account -> entry.apply(account).build())
                                        .toList())
                        .putText(
                                "cursor",
                                page.size() < limit ? null : page.get(limit - 1).did())
                        .build());
    }
}
