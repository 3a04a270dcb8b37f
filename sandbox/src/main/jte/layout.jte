@import dev.weir.queryapi.http.html.Stylesheet
@import dev.weir.sandbox.consent.Pages
@param String title
@param gg.jte.Content content
<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta name="robots" content="noindex">
<title>${title} · Sandbox PDS</title>
<link rel="icon" href="${Pages.ICON}">
<link rel="stylesheet" href="${Stylesheet.link()}">
<link rel="stylesheet" href="${Pages.STYLES}">
</head>
<body class="narrow">
<header class="masthead">
    <img src="${Pages.ICON}" width="22" height="22" alt="">
    <span><strong>Sandbox PDS</strong> · made-up accounts, for development</span>
</header>
<main class="card stack">
${content}
</main>
</body>
</html>
