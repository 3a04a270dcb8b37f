package dev.weir.atproto.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.weir.atproto.data.Bytes;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.codec.CorruptedFrameException;
import io.netty.handler.codec.http.websocketx.BinaryWebSocketFrame;
import io.netty.handler.codec.http.websocketx.ContinuationWebSocketFrame;
import io.netty.handler.codec.http.websocketx.PingWebSocketFrame;
import io.netty.handler.codec.http.websocketx.WebSocket13FrameEncoder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MessageDecoderTest {
    private static final int LIMIT = 70_000;

    /** Netty's encoder writes the frames, so the decoder is held against another's reading of the RFC. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void messagesSurviveAnyFragmentsPingsAndPackets(long seed) {
        Random random = new Random(seed);
        EmbeddedChannel server = new EmbeddedChannel(new WebSocket13FrameEncoder(false));
        List<Object> expected = new ArrayList<>();
        for (int size : new int[] {0, 1, 125, 126, 65_535, 65_536, LIMIT, LIMIT + 1, 3 * LIMIT, 7}) {
            byte[] content = new byte[size];
            random.nextBytes(content);
            int cut = random.nextBoolean() ? size : random.nextInt(size + 1);
            server.writeOutbound(new BinaryWebSocketFrame(cut == size, 0, Unpooled.wrappedBuffer(content, 0, cut)));
            if (cut < size) {
                server.writeOutbound(
                        new PingWebSocketFrame(Unpooled.wrappedBuffer(new byte[3])),
                        new ContinuationWebSocketFrame(true, 0, Unpooled.wrappedBuffer(content, cut, size - cut)));
                expected.add("ping");
            }
            expected.add(new MessageDecoder.Message(Bytes.wrap(content).slice(0, Math.min(size, LIMIT)), size));
        }
        ByteBuf wire = Unpooled.buffer();
        server.outboundMessages().forEach(part -> wire.writeBytes((ByteBuf) part));

        EmbeddedChannel client = new EmbeddedChannel(new MessageDecoder(LIMIT));
        while (wire.isReadable()) {
            client.writeInbound(wire.readRetainedSlice(
                    Math.min(wire.readableBytes(), 1 + random.nextInt(random.nextBoolean() ? 3 : 3000))));
        }
        assertThat(client.inboundMessages().stream().map(event -> event instanceof PingWebSocketFrame ? "ping" : event))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"c200", "828100000000", "827fffffffffffffffff", "897e0100"})
    void brokenFramingIsAnError(String hex) {
        EmbeddedChannel client = new EmbeddedChannel(new MessageDecoder(LIMIT));
        assertThatThrownBy(() -> client.writeInbound(
                        Unpooled.wrappedBuffer(HexFormat.of().parseHex(hex))))
                .isInstanceOf(CorruptedFrameException.class);
    }
}
