package dev.weir.queryapi.http;

import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.DecoderResult;
import io.netty.handler.codec.http.DefaultFullHttpRequest;
import io.netty.handler.codec.http.FullHttpRequest;
import io.netty.handler.codec.http.HttpMessage;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpObjectAggregator;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.QueryStringDecoder;
import io.netty.handler.codec.http.TooLongHttpContentException;
import org.jspecify.annotations.Nullable;

/** Gathers each request's body. One that is too large is passed on as a failure, to be refused in its turn and in words. */
final class WholeRequests extends HttpObjectAggregator {
    private final Handler handler;

    WholeRequests(Handler handler) {
        super(handler.maxBodyBytes(), true);
        this.handler = handler;
    }

    /** The parts of a body that the handler streams pass by. */
    @Override
    protected boolean isStartMessage(HttpObject message) {
        return message instanceof HttpRequest head
                && !(head.decoderResult().isSuccess()
                        && head.method().equals(HttpMethod.POST)
                        && handler.streamsBody(new QueryStringDecoder(head.uri()).rawPath()));
    }

    @Override
    protected @Nullable Object newContinueResponse(HttpMessage start, int maxBodyBytes, ChannelPipeline pipeline) {
        return isContentLengthInvalid(start, maxBodyBytes)
                ? null
                : super.newContinueResponse(start, maxBodyBytes, pipeline);
    }

    @Override
    protected void handleOversizedMessage(ChannelHandlerContext context, HttpMessage oversized) {
        HttpRequest start = (HttpRequest) oversized;
        FullHttpRequest failed =
                new DefaultFullHttpRequest(start.protocolVersion(), start.method(), start.uri(), Unpooled.EMPTY_BUFFER);
        failed.setDecoderResult(DecoderResult.failure(new TooLongHttpContentException()));
        context.fireChannelRead(failed);
    }
}
