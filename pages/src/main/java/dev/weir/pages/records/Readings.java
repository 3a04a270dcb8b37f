package dev.weir.pages.records;

import dev.weir.atproto.syntax.Did;
import dev.weir.pages.lookup.Budget;
import dev.weir.pages.lookup.Lookups;
import dev.weir.pages.lookup.Sources;
import dev.weir.pages.render.AppRules;
import dev.weir.pages.render.Visit;
import dev.weir.pages.render.Visits;
import dev.weir.pages.shell.Links;
import dev.weir.pages.shell.Shell;
import dev.weir.queryapi.apps.LiveApps;
import dev.weir.queryapi.clients.RateLimit;
import dev.weir.queryapi.http.HttpError;
import dev.weir.queryapi.http.Request;
import dev.weir.queryapi.labels.LabelChoice;
import dev.weir.queryapi.records.Exposure;
import dev.weir.queryapi.viewers.Viewers;
import org.jspecify.annotations.Nullable;

/**
 * Starts the visits.
 *
 * @param fetchLimit counts each client's fetches from other hosts
 */
public record Readings(Shell shell, Viewers viewers, Sources sources, Chain chain, RateLimit fetchLimit)
        implements Visits {
    /** For each client. */
    public static final int FETCHES_PER_MINUTE = 240;

    @Override
    public Visit start(Request request) {
        return start(request, viewers.cookies().viewerOf(request), shell.links());
    }

    Reading start(Request request, @Nullable Did viewer, Links links) {
        LiveApps.Snapshot apps = shell.apps().require();
        Exposure.requireRules(apps);
        return new Reading(
                new Lookups(sources, new AppRules(apps), links, viewer, new Budget(() -> mayFetch(request))),
                chain,
                LabelChoice.of(request).includesSensitive(),
                sources,
                request);
    }

    private boolean mayFetch(Request request) {
        try {
            if (request.peer() != null) {
                fetchLimit.admit(request, request.peer());
            }
            return true;
        } catch (HttpError refusal) {
            return false;
        }
    }
}
