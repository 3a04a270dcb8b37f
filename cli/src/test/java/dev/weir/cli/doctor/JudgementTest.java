package dev.weir.cli.doctor;

import static org.assertj.core.api.Assertions.assertThat;

import dev.weir.atproto.concurrent.StopSignal;
import dev.weir.cli.commands.DemoCommand;
import dev.weir.cli.doctor.Finding.Verdict;
import dev.weir.cli.options.Syntax;
import dev.weir.storage.postgres.PostgresAddress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the doctor makes of states that a test cannot put its machine into. */
class JudgementTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"500, 100000, FAILED", "3000, 10000, WARNING", "20000, 1000000, WARNING", "20000, 100000, OK"})
    void freeSpace(long freeMib, long sizeMib, Verdict verdict) {
        assertThat(Disk.judge(folder, freeMib << 20, sizeMib << 20, 0).verdict())
                .isEqualTo(verdict);
        assertThat(Disk.judge(folder, freeMib << 20, sizeMib << 20, 50L << 30).verdict())
                .isEqualTo(Verdict.FAILED);
    }

    @ParameterizedTest
    @CsvSource({"2, -1, OK", "3600, 0, OK", "-60, -61, WARNING", "-301, -302, FAILED", "400, 400, FAILED"})
    void oneHostThatAgreesClearsTheClock(long relay, long plc, Verdict verdict) {
        assertThat(Clocks.judge(List.of(
                                new Clocks.Lead("relay", Duration.ofSeconds(relay)),
                                new Clocks.Lead("plc", Duration.ofSeconds(plc))))
                        .verdict())
                .isEqualTo(verdict);
    }

    @Test
    void eachFaultOfJavaHasItsRemedy() {
        assertThat(new JavaFacts("17", "UTF-8", 4L << 30, 65_536, 140).judge()).isEqualTo(Finding.ok("Java 17."));
        Finding finding = new JavaFacts("17", "ANSI_X3.4-1968", 512L << 20, 1024, 0).judge();
        assertThat(finding.verdict()).isEqualTo(Verdict.FAILED);
        assertThat(finding.remedy()).contains("ca-certificates-java", "-Xmx256m", "LimitNOFILE", "LC_ALL");
    }

    @Test
    void eachFaultOfTheDatabaseHasItsRemedy() {
        Finding finding = Postgres.judge(
                PostgresAddress.parse("postgresql://127.0.0.1/weir"),
                new Postgres.Facts("15", "weir", "weir", true, true, true, false, false, 20, Duration.ofMinutes(2)));
        assertThat(finding.verdict()).isEqualTo(Verdict.FAILED);
        assertThat(finding.detail())
                .contains("is a replica", "fsync", "autovacuum", "max_connections is 20", "120 s ahead");
        assertThat(finding.remedy().lines()).hasSize(5);
    }

    @Test
    void aCheckThatHangsOrThrowsFailsAndHoldsUpNoOther() {
        StopSignal release = new StopSignal();
        Map<String, Finding> findings = Check.runAll(
                List.of(
                        new Check("hangs", "Wake it.", () -> {
                            release.await();
                            return Finding.ok("Too late.");
                        }),
                        new Check("throws", "Mend it.", () -> {
                            throw new IOException("broken");
                        }),
                        new Check("works", "", () -> Finding.ok("Fine."))),
                Duration.ofSeconds(1),
                new StopSignal());
        release.raise();
        assertThat(findings.values())
                .containsExactly(
                        Finding.failed("No answer within 1 s.", "Wake it."),
                        Finding.failed("broken.", "Mend it."),
                        Finding.ok("Fine."));
    }

    @Test
    void theDemosFolderGivesNoHostToCallButThoseThatAreNamed() throws IOException {
        Files.createDirectory(folder.resolve(DemoCommand.FOLDER));
        DoctorCommand doctor = new DoctorCommand();
        Examination examination = Examination.read(new Syntax(List.of(doctor))
                .parse(doctor, List.of("--data", folder.toString(), "--plc", "http://127.0.0.1:1"), Map.of()));
        assertThat(examination.relay()).isNull();
        assertThat(examination.plc()).hasToString("http://127.0.0.1:1");
    }
}
