package dev.weir.admin.records;

import static java.util.Objects.requireNonNull;

import dev.weir.atproto.concurrent.Supervisor;
import dev.weir.atproto.data.DataException;
import dev.weir.atproto.data.MapValue;
import dev.weir.atproto.http.DownloadLimits;
import dev.weir.atproto.pds.FetchException;
import dev.weir.atproto.pds.Repositories;
import dev.weir.atproto.repo.Commit;
import dev.weir.atproto.repo.RepoSnapshot;
import dev.weir.atproto.repo.Spool;
import dev.weir.queryapi.http.Handler;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.http.Response;
import dev.weir.stratos.repos.PrivateRepos;
import dev.weir.stratos.repos.RepoImport;
import dev.weir.stratos.repos.Signer;
import dev.weir.stratos.repos.Signers;
import dev.weir.stratos.service.StratosServices;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * The routes that keep a private repository out of the jobs table, where an uploaded file lies in the clear. A client
 * first asks whose signature a commit has, and sends a private file in one request.
 *
 * @param importer null if this process has no key to seal with
 */
public record ImportRoutes(
        Repositories repositories,
        StratosServices services,
        Signers signers,
        @Nullable RepoImport importer,
        Path scratch)
        implements Handler {
    private static final String CHECK = "/import/check";
    private static final String PRIVATE = "/import/private";
    private static final int BUFFER_BYTES = 64 * 1024;

    public boolean takes(String path) {
        return path.equals(CHECK) || path.equals(PRIVATE);
    }

    @Override
    public boolean streamsBody(String path) {
        return path.equals(PRIVATE);
    }

    @Override
    public Response handle(Request request) {
        request.requireMethod("POST");
        try {
            return Response.json(200, request.path().equals(CHECK) ? check(request) : take(request));
        } catch (FetchException | DownloadLimits.TooLargeException e) {
            throw HttpError.invalidRequest("Refused: " + e.getMessage() + ".");
        } catch (DataException e) {
            throw HttpError.invalidRequest("Refused: not a sound CAR of a repository: " + e.getMessage() + ".");
        } catch (IOException e) {
            throw HttpError.unavailable("The file did not arrive: " + Supervisor.describe(e));
        }
    }

    /** With no commit, it judges the size alone. */
    private MapValue check(Request request) throws FetchException, IOException {
        repositories.limits().checkSize(request.require("bytes", Long::parseLong));
        boolean isPrivate = request.body().length() > 0 && isPrivate(Commit.decode(request.body()));
        return MapValue.builder().put("private", isPrivate).build();
    }

    private boolean isPrivate(Commit commit) throws FetchException {
        try {
            repositories.verify(new RepoSnapshot(commit, cid -> null), null);
            return false;
        } catch (FetchException asPublic) {
            try {
                signerOf(commit);
                return true;
            } catch (FetchException asPrivate) {
                throw new FetchException(
                        asPublic.getMessage() + ". If it is a Stratos export: " + asPrivate.getMessage());
            }
        }
    }

    private Signer signerOf(Commit commit) throws FetchException {
        if (services.all().isEmpty() || importer == null) {
            throw new FetchException("that needs a Weir with the API role, whose --stratos names the service");
        }
        return signers.identify(commit, services.all());
    }

    private MapValue take(Request request) throws FetchException, IOException {
        try (Spool car = Spool.secret(scratch)) {
            InputStream body = request.content();
            byte[] buffer = new byte[BUFFER_BYTES];
            for (int count = body.read(buffer); count >= 0; count = body.read(buffer)) {
                repositories.limits().checkSize(car.length() + count);
                car.write(buffer, 0, count);
            }
            RepoSnapshot repo = PrivateRepos.ofWhole(car);
            Signer signer = signerOf(repo.commit());
            return requireNonNull(importer).run(repo, signer);
        }
    }
}
