package dev.weir.queryapi.http;

import dev.weir.atproto.data.Bytes;
import io.netty.buffer.Unpooled;
import io.netty.channel.DefaultFileRegion;

/** A body that is sent a slice at a time, from the event loop. */
interface Payload {
    long length();

    /** How much memory it keeps until it is sent. */
    long held();

    /** What the HTTP encoder takes for those bytes. */
    Object slice(long start, int length);

    /** It has been sent, or never will be. */
    default void release() {}

    /** Bytes in memory. */
    record InMemory(Bytes bytes) implements Payload {
        @Override
        public long length() {
            return bytes.length();
        }

        @Override
        public long held() {
            return bytes.length();
        }

        @Override
        public Object slice(long start, int length) {
            return Unpooled.wrappedBuffer(
                    bytes.slice((int) start, (int) start + length).toArray());
        }
    }

    /** Part of a file, which the system copies to the socket. */
    record OnDisk(Response.FilePart part) implements Payload {
        @Override
        public long length() {
            return part.length();
        }

        @Override
        public long held() {
            return 0;
        }

        @Override
        public Object slice(long start, int length) {
            return new DefaultFileRegion(part.file(), part.start() + start, length) {
                @Override
                protected void deallocate() {
                    // The next slice needs the file too.
                }
            };
        }

        @Override
        public void release() {
            part.close();
        }
    }
}
