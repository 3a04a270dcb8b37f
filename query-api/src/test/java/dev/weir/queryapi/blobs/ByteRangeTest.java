package dev.weir.queryapi.blobs;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ByteRangeTest {
    @ParameterizedTest
    @CsvSource({
        "bytes=0-,0,100",
        "bytes=0-0,0,1",
        "bytes=99-,99,1",
        "bytes=10-19,10,10",
        "bytes=90-500,90,10",
        "bytes=-10,90,10",
        "bytes=-500,0,100",
        "' Bytes = 1 - 2',1,2",
        "bytes=5-99999999999999999999999,5,95"
    })
    void aRangeIsCutToTheBody(String header, long start, long length) {
        assertThat(ByteRange.parse(header, 100)).contains(new ByteRange(start, length));
    }

    @ParameterizedTest
    @ValueSource(strings = {"bytes=100-", "bytes=100-200", "bytes=-0", "bytes=99999999999999999999999-"})
    void oneThatIsPastTheEndIsEmpty(String header) {
        assertThat(ByteRange.parse(header, 100).orElseThrow().length()).isZero();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "bytes=", "bytes=-", "bytes=5-4", "bytes=a-b", "bytes=0-1,5-6", "items=0-1", "bytes=--1"})
    void anythingElseIsIgnored(String header) {
        assertThat(ByteRange.parse(header, 100)).isEmpty();
    }
}
