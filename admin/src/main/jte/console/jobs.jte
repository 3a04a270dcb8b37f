@import dev.weir.admin.console.Tone
@import dev.weir.admin.console.Words
@import dev.weir.admin.console.figures.Measured
@import dev.weir.storage.jobs.Job
@import java.util.List
@param Measured<List<Job>> jobs
@if(jobs.value() != null && !jobs.value().isEmpty())
    <h3>Jobs</h3>
    <ul class="entries">
        @for(var job : jobs.value())
            <li>
                <p class="spread"><span>${Words.job(job)}</span> @template.console.state(tone = Tone.of(job.state()), text = Words.title(job.state()))</p>
                @if(job.state() == Job.State.QUEUED)
                    <small>It waits for a process whose role can run it.</small>
                @elseif(job.state() != Job.State.RUNNING)
                    <small>${job.summary()}</small>
                @elseif(job.total() == 0)
                    <progress aria-label="${Words.job(job)}"></progress>
                @else
                    <progress aria-label="${Words.job(job)}" max="${job.total()}" value="${job.done()}"></progress>
                    <small>${Words.number(job.done())} of ${Words.number(job.total())} (${Words.percent(job.done(), job.total())}%)</small>
                @endif
            </li>
        @endfor
    </ul>
@endif
