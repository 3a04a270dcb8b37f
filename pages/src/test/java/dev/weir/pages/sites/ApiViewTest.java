package dev.weir.pages.sites;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ApiViewTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"access":"open"}                                     | true  | true
            {"access":"locked"}                                   | false | false
            {"labels":[{"val":"bot"},{"val":"!hide"}]}            | false | false
            {"author":{"labels":[{"val":"!hide"}]}}               | false | false
            {"author":{"labels":[{"val":"!no-unauthenticated"}]}} | false | true
            {"labels":[{"val":"!warn"}]}                          | true  | true
            """)
    void aViewIsKeptBackBothInAListAndWhereItIsEmbedded(String view, boolean forStranger, boolean forMember)
            throws JsonProcessingException {
        for (boolean isSignedIn : new boolean[] {false, true}) {
            ApiView answer = new ApiView(new ObjectMapper().readTree("{\"items\":[" + view + "]}"), isSignedIn);
            boolean isShown = isSignedIn ? forMember : forStranger;

            assertThat(answer.views("/items")).hasSize(isShown ? 1 : 0);
            assertThat(answer.view("/items/0").isPresent()).isEqualTo(isShown);
        }
    }
}
