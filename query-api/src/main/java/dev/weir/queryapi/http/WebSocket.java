package dev.weir.queryapi.http;

import dev.weir.atproto.data.Bytes;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.CloseWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PongWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocketCloseStatus;
import io.netty.handler.codec.http.websocketx.WebSocketFrame;
import java.io.IOException;

/** The server's end of a WebSocket on which only the server speaks. */
public final class WebSocket implements AutoCloseable {
    private final Channel channel;

    WebSocket(Channel channel) {
        this.channel = channel;
    }

    public boolean isOpen() {
        return channel.isActive();
    }

    /** Sends a binary message. It blocks while the client is behind. */
    public void send(Bytes message) throws IOException {
        BlockingWrites.write(channel, new BinaryWebSocketFrame(Unpooled.wrappedBuffer(message.toArray())));
    }

    @Override
    public void close() {
        if (isOpen()) {
            channel.writeAndFlush(new CloseWebSocketFrame(WebSocketCloseStatus.NORMAL_CLOSURE))
                    .addListener(ChannelFutureListener.CLOSE);
        }
    }

    /** Answers the client's pings and its goodbye, and ignores all else that it says. */
    static final class ControlFrames extends SimpleChannelInboundHandler<WebSocketFrame> {
        @Override
        protected void channelRead0(ChannelHandlerContext context, WebSocketFrame frame) {
            if (frame instanceof PingWebSocketFrame && context.channel().isWritable()) {
                context.writeAndFlush(new PongWebSocketFrame(frame.content().retain()))
                        .addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
            } else if (frame instanceof CloseWebSocketFrame) {
                context.writeAndFlush(frame.retain()).addListener(ChannelFutureListener.CLOSE);
            }
        }

        @Override
        public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
            Exchange.hangUp(context.channel());
        }
    }
}
