package dev.weir.admin.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class SqlScriptTest {
    @Test
    void onlyASemicolonOutsideQuotesAndCommentsEndsAStatement() {
        List<String> statements = List.of(
                "select ';''', \";\"",
                "select E'\\';', date'\\'",
                "select $a$;$$;$a$, a$b$",
                "select 1 /* ; /* ; */ ; */ -- ;\n + 1");
        assertThat(SqlScript.parse("-- first;\n" + String.join(" ;; ", statements) + "; /* last */"))
                .isEqualTo(new SqlScript(statements, ""));
    }

    @Test
    void whatIsNotClosedIsTheRest() {
        for (String rest : List.of("select 1", "select ';", "select $$;", "/* ;")) {
            assertThat(SqlScript.parse("\\d a\n" + rest)).isEqualTo(new SqlScript(List.of("\\d a"), rest));
        }
    }

    @Test
    void aQueryIsKnownByItsFirstWord() {
        assertThat(List.of("SELECT*from a", " /* x */ (values (1))", "-- x\nTable a"))
                .allMatch(SqlScript::isQuery);
        assertThat(List.of("", "selected", "/* select */ drop table a", "/* select"))
                .noneMatch(SqlScript::isQuery);
    }
}
