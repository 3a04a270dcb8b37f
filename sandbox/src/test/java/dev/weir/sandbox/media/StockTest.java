package dev.weir.sandbox.media;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.data.Sha256;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.junit.jupiter.api.Test;

class StockTest {
    @Test
    void theJdkReadsEveryFile() throws Exception {
        for (MediaFile picture : Stock.PICTURES) {
            BufferedImage image =
                    ImageIO.read(new ByteArrayInputStream(picture.content().toArray()));
            assertThat(IntStream.of(image.getRGB(0, 0, 160, 160, null, 0, 160))
                            .distinct()
                            .count())
                    .isGreaterThan(20);
        }
        for (Stock.Tune tune : Stock.TUNES) {
            AudioInputStream sound = AudioSystem.getAudioInputStream(
                    new ByteArrayInputStream(tune.file().content().toArray()));
            assertThat(sound.getFrameLength() / sound.getFormat().getFrameRate())
                    .isEqualTo(tune.seconds());
        }
    }

    /** The records of a demo that was begun earlier name these CIDs. */
    @Test
    void theFilesNeverChange() {
        assertThat(Sha256.hex(Stock.all().map(MediaFile::cid).toList().toString()))
                .isEqualTo("c47a2efc82fb2fce65ebccc999f31068c6cf0cbeca21034ee22ef009e4776c4a");
    }
}
