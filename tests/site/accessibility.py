"""Running axe-core, which finds what a keyboard, a screen reader or weak eyes cannot use."""

from axe_playwright_python.sync_playwright import Axe

OPTIONS = {"resultTypes": ["violations"], "preload": False}
AT_ONCE = "*, ::before, ::after { transition: none !important }"  # or it sees a colour half changed


def serious_faults(page):
    page.add_style_tag(content=AT_ONCE)
    return [
        (rule["id"], node["html"][:150], node["failureSummary"])
        for rule in Axe().run(page, options=OPTIONS).response["violations"]
        for node in rule["nodes"]
        if node["impact"] in ("serious", "critical")
    ]


def serious_faults_in_both_themes(page):
    faults = []
    for theme in ("light", "dark"):
        page.emulate_media(color_scheme=theme)
        page.wait_for_function(f"document.documentElement.dataset.theme === '{theme}'")
        faults += [(theme, *fault) for fault in serious_faults(page)]
    return faults
