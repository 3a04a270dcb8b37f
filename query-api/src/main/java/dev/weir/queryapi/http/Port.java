package dev.weir.queryapi.http;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** What the connections of one server share. */
final class Port {
    final Handler handler;
    final HttpLimits limits;
    final ClientMemory memory = new ClientMemory(HttpLimits.memory());
    final Set<Connection> connections = ConcurrentHashMap.newKeySet();
    volatile boolean isDraining;

    private final String name;
    private final Lane usual;
    private final Map<Lane, Workers> lanes = new ConcurrentHashMap<>();
    private final Map<Limit, Counter> refusals = new EnumMap<>(Limit.class);

    Port(String name, Handler handler, HttpLimits limits, int threads, MeterRegistry registry) {
        this.handler = handler;
        this.limits = limits;
        this.name = name;
        usual = new Lane("", threads);
        for (Limit limit : Limit.values()) {
            refusals.put(limit, limit.counter(registry, name));
        }
        Gauge.builder("weir.http.connections", connections::size)
                .description("Open connections")
                .tag("port", name)
                .register(registry);
        Gauge.builder(
                        "weir.http.queued",
                        () -> lanes.values().stream().mapToInt(Workers::queued).sum())
                .description("Requests that wait for a worker")
                .tag("port", name)
                .register(registry);
        Gauge.builder("weir.http.held", memory::held)
                .description("Memory held for requests that are arriving and answers that are unread")
                .baseUnit("bytes")
                .tag("port", name)
                .register(registry);
    }

    Workers workersFor(Request request) {
        return lanes.computeIfAbsent(
                requireNonNullElse(handler.laneOf(request), usual),
                lane -> new Workers(
                        lane.equals(usual) ? name : name + '-' + lane.name(),
                        lane.threads(),
                        limits.queueTime(),
                        HttpLimits.memory()));
    }

    void stopWorkers() {
        lanes.values().forEach(Workers::shutDown);
    }

    void count(Limit limit) {
        requireNonNull(refusals.get(limit)).increment();
    }

    /** The status line and the headers of an answer. */
    HttpResponse headOf(Response response, boolean keepAlive) {
        HttpResponse head =
                new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.valueOf(response.status()));
        head.headers().set("X-Content-Type-Options", "nosniff");
        handler.commonHeaders().forEach(head.headers()::set);
        response.headers().forEach(head.headers()::set);
        if (response.body() instanceof Response.Whole whole && response.status() != 304) {
            HttpUtil.setContentLength(head, whole.bytes().length());
        } else if (response.body() instanceof Response.FilePart part) {
            HttpUtil.setContentLength(head, part.length());
        }
        if (!keepAlive) {
            head.headers().set(HttpHeaderNames.CONNECTION, "close");
        }
        return head;
    }

    /** Counts and sends a refusal that belongs to no whole request. The caller then ends the connection. */
    @SuppressWarnings("FutureReturnValueIgnored") // the connection ends whether or not this arrives
    void turnAway(Channel channel, Limit limit, HttpError error) {
        count(limit);
        Response response = error.toResponse();
        channel.write(headOf(response, false));
        channel.writeAndFlush(new DefaultLastHttpContent(Unpooled.wrappedBuffer(
                ((Response.Whole) response.body()).bytes().toArray())));
    }
}
