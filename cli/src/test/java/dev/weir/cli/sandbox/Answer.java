package dev.weir.cli.sandbox;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.weir.cli.harness.Json;
import java.net.http.HttpResponse;

/** What a server has said to a {@link TestApp}. */
record Answer(HttpResponse<String> response) {
    JsonNode json() {
        return Json.parse(response.body());
    }

    /** Its JSON, if it has succeeded. */
    JsonNode ok() {
        assertThat(response.statusCode()).as(response.body()).isBetween(200, 201);
        return response.body().isEmpty() ? Json.MAPPER.missingNode() : json();
    }

    String header(String name) {
        return response.headers().firstValue(name).orElse("");
    }

    /** Asserts the status and the name of an error, as in {@code 400 invalid_grant}, and parts of its message. */
    Answer is(String error, String... words) {
        assertThat(response.statusCode() + " " + json().path("error").asText())
                .as(response.body())
                .isEqualTo(error);
        for (String word : words) {
            assertThat(json().path("message").asText()
                            + json().path("error_description").asText())
                    .contains(word);
        }
        return this;
    }
}
