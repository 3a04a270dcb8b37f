@import dev.weir.pages.shell.Frame
@import dev.weir.pages.shell.Links
@param Links links
@param Frame page
!{var head = page.head();}
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${head.title()} · Weir</title>
<meta property="og:site_name" content="Weir">
<meta property="og:type" content="${head.kind()}">
<meta property="og:title" content="${head.title()}">
@if(!head.description().isEmpty())
    <meta name="description" content="${head.description()}">
    <meta property="og:description" content="${head.description()}">
@endif
@if(head.image() != null)
    <meta property="og:image" content="${links.absolute(head.image())}">
@endif
<meta name="twitter:card" content="summary">
@if(head.canonical() != null)
    <meta property="og:url" content="${links.absolute(head.canonical())}">
    <link rel="canonical" href="${links.absolute(head.canonical())}">
@endif
@if(!head.isListed())
    <meta name="robots" content="noindex">
@endif
@for(var other : head.alternates())
    <link rel="alternate" type="${other.mediaType()}" title="${other.link().text()}" href="${other.link().address()}">
@endfor
<link rel="icon" type="image/svg+xml" href="${links.asset("icon.svg")}">
<link rel="stylesheet" href="${links.stylesheet()}">
@for(var style : head.styles())
    <link rel="stylesheet" href="${links.asset(style)}">
@endfor
@for(var script : head.scripts())
    <script type="module" src="${links.asset(script)}"></script>
@endfor
</head>
<body class="shell">
<a class="skip" href="#main">Skip to the content</a>
<header class="top">
    <a class="brand" href="${links.to("/")}">
        <svg width="22" height="22" viewBox="0 0 22 22" fill="none" stroke="currentColor" stroke-width="2" stroke-linecap="round" aria-hidden="true">
            <path d="M2 5h5c5 0 3 6 8 6h5M2 11h3c5 0 3 6 8 6h7"></path>
        </svg>
        Weir
    </a>
    <nav aria-label="Sections">
        @for(var section : page.sections())
            <a href="${section.address()}" aria-current="${page.isIn(section) ? "true" : null}">${section.text()}</a>
        @endfor
    </nav>
</header>
<main id="main">
$unsafe{page.body()}
</main>
</body>
</html>
