package dev.weir.cli.stubs;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.syntax.Did;
import dev.weir.atproto.syntax.RecordUri;
import dev.weir.cli.harness.TestStratos;
import org.junit.jupiter.api.Test;

class ReadingTest {
    @Test
    void opens() {
        try (TestStratos stratos = new TestStratos()) {
            Did ada = stratos.member("ada", "plants");
            Did bo = stratos.member("bo", "plants");
            RecordUri post = stratos.service.post(ada, "ferns", "plants");
            stratos.start();
            stratos.await(bo, post, "ferns");
            assertThat(stratos.read(null, post)).isEqualTo("locked");
            assertThat(stratos.query(bo, "getTimeline").get("items")).hasSize(1);
            assertThat(stratos.query(bo, "getThread", "uri", post).get("items")).hasSize(1);
            assertThat(stratos.query(bo, "getAuthorFeed", "actor", ada).get("items"))
                    .hasSize(1);
            assertThat(stratos.query(null, "getEnrollments", "actor", ada)
                            .at("/items/0/verified")
                            .asBoolean())
                    .isTrue();
        }
    }
}
