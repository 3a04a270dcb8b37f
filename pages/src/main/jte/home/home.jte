@import dev.weir.pages.shell.Links
@import dev.weir.pages.shell.Wording
@import dev.weir.pages.home.HomePage
@import dev.weir.pages.explorer.Explorer
@import dev.weir.pages.music.MusicSite
@import dev.weir.pages.blog.BlogSite
@param Links links
@param HomePage page
<header class="hero">
    <div>
        <h1>Lexicons in.<br><em>An app's backend out.</em></h1>
        <p>Weir reads the AT Protocol's firehose, verifies every commit, and turns the records that you name into typed tables and a hydrated, live API. You write one short file.</p>
        <p class="row">
            @if(page.music() != null)<a class="button primary" href="${links.to(MusicSite.ROOT)}">Listen to it work</a>@endif
            <a class="${page.music() == null ? "button primary" : "button"}" href="${links.to(Explorer.ROOT)}">Explore the API</a>
        </p>
    </div>
    <figure>
        <figcaption>app.yaml: tracks, with likes counted</figcaption>
        <pre class="source" tabindex="0"><span class="key">namespace:</span> com.example.music
<span class="key">tables:</span>
  tracks: <span class="text">fm.plyr.track</span>
  likes:  <span class="text">fm.plyr.like</span>
<span class="key">views:</span>
  like: {of: likes, unique: [_author, subject]}
  track:
    of: tracks
    fields:
      likes: {count: like, where: {subject: <span class="number">$this</span>}}
<span class="key">queries:</span>
  <span class="text">getLatestTracks</span>: {list: track}
  <span class="text">getMostLiked</span>:    {list: track, order: -likes}</pre>
    </figure>
</header>
<ol class="stages">
    <li><strong>Verify</strong> Each commit's signature and proof is checked, and gaps are repaired.</li>
    <li><strong>Log</strong> Kafka keeps what was signed, so any table can be built again.</li>
    <li><strong>Index</strong> PostgreSQL gets a typed table for each collection, with exact counts.</li>
    <li><strong>Serve</strong> Paging, search, sign-in, writes and subscriptions come with it.</li>
</ol>
<div class="showcase">
    @if(page.music() != null)
        <section>
            <div class="part">
                <h2><a href="${links.to(MusicSite.ROOT)}">New music</a></h2>
                @template.sites.live(stream = page.music().tracks().stream())
            </div>
            <div id="listing" data-live>
                @if(page.music().tracks().items().isEmpty())
                    @template.shell.empty(title = "No tracks yet", text = "They appear here as soon as they are indexed.")
                @else
                    @template.music.rows(tracks = page.music().tracks().items(), bar = page.music().bar())
                @endif
            </div>
        </section>
    @endif
    @if(page.posts() != null)
        <section>
            <div class="part"><h2><a href="${links.to(BlogSite.ROOT)}">New writing</a></h2></div>
            @if(page.posts().isEmpty())
                @template.shell.empty(title = "No posts yet", text = "They appear here as soon as they are indexed.")
            @else
                @template.blog.teasers(posts = page.posts(), level = 3)
            @endif
        </section>
    @endif
</div>
<div class="doors">
    <section class="card tight">
        <h2>Apps served here</h2>
        @if(page.apps().isEmpty())<p class="muted">No app has a query yet.</p>@endif
        @for(var app : page.apps())
            <p><a href="${links.to(Explorer.ROOT)}#${app.name()}">${app.name()}</a> <span class="muted">· ${app.queries().size()} ${app.queries().size() == 1 ? "query" : "queries"}</span></p>
        @endfor
    </section>
    <section class="card tight">
        <h2>A page for any record</h2>
        <p class="muted">Whatever its lexicon, and whether or not an app indexes it.</p>
        <p><a href="${links.to(Links.AT)}">Look up a record or an account</a></p>
        @if(page.tour() != null)
            <p><a href="${links.page(page.tour())}">See four ways to draw one</a></p>
        @endif
    </section>
    <section class="card tight">
        <h2>Start your own</h2>
        <pre class="source wrapped">weir init myapp \
  --lexicons ./lexicons \
  --namespace com.example
weir demo --app myapp</pre>
    </section>
</div>
@if(page.music() != null)@template.music.dock(links = links)@endif
