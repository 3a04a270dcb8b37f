@import dev.weir.oauth.pages.Frame
@param Frame frame
@param String title
@param gg.jte.Content content
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta name="robots" content="noindex">
<title>${title} · ${frame.host()}</title>
<link rel="stylesheet" href="${frame.stylesheet()}">
</head>
<body class="narrow">
<header class="masthead">
    <svg width="22" height="22" viewBox="0 0 22 22" fill="none" stroke="currentColor" stroke-width="2" stroke-linecap="round" aria-hidden="true">
        <path d="M2 5h5c5 0 3 6 8 6h5M2 11h3c5 0 3 6 8 6h7"></path>
    </svg>
    ${frame.host()}
</header>
<main class="card stack">
${content}
</main>
</body>
</html>
