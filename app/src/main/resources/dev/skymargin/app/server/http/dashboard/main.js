// @ts-nocheck
import { ActionDialog } from "./action-dialog.js";
import { AlertPages } from "./alert.js";
import { needsAnswer, useOpenAlerts } from "./alerts.js";
import { h, render, tags, useEffect, useRef, useState } from "./dom.js";
import { Banners, Header, useTheme } from "./frame.js";
import { Guide, useGuide } from "./guide.js";
import { kindNames, kindOf } from "./kinds.js";
import { useLink } from "./link.js";
import { Overview } from "./overview.js";
import { pastBanner, timeIn } from "./past.js";
import { QualityView } from "./quality.js";
import { securityNotices, SignIn } from "./session.js";
import { Setup } from "./setup.js";
import { SiteView } from "./site.js";

const VIEWS = new Map([
  ["alerts", AlertPages],
  ["quality", QualityView],
  ["setup", Setup],
  ["sites", SiteView],
]);

const FORMS = new Map(kindNames.filter((name) => kindOf(name).form).map((name) => [name, kindOf(name).form]));

/** The view, the id of its site or alert, and the past moment or the panel to show of a site. */
function usePlace(main) {
  const [, setHash] = useState(location.hash);
  useEffect(() => {
    addEventListener("hashchange", () => {
      setHash(location.hash);
      scrollTo(0, 0);
      main.current.focus({ preventScroll: true });
    });
  }, [main]);
  const [, view = "", id, how, what] = location.hash.split("/");
  return {
    view: VIEWS.has(view) ? view : "",
    id,
    at: view === "sites" && (how === "at" || how === "hindsight") ? timeIn(what) : null,
    hindsight: how === "hindsight",
    see: how === "see" ? what : null,
  };
}

function App() {
  const link = useLink();
  const main = useRef();
  const { view: asked, id, at, hindsight, see } = usePlace(main);
  const [theme, switchTheme] = useTheme();
  const [action, ask] = useState(null);
  const open = useOpenAlerts(link);
  const guide = useGuide(link);
  const { isOut, mayAnswer } = link.session;
  const view = asked === "" && link.sites.size === 0 && link.mayEdit && !guide ? "setup" : asked;
  return [
    tags.div(
      { class: "fixed" },
      h(Header, {
        link,
        view: view === "setup" && id ? "sites" : view,
        theme,
        switchTheme,
        unacknowledged: isOut ? 0 : open.data?.filter(needsAnswer).length,
      }),
      h(Banners, { link }),
      securityNotices(link),
      guide && h(Guide, { link, guide, inFull: view === "" }),
      at && !isOut && pastBanner(id, at, hindsight),
    ),
    tags.main(
      { ref: main, tabIndex: -1, class: link.trouble && !isOut ? "untrusted" : null },
      isOut && h(SignIn, { session: link.session }),
      !isOut &&
        link.status &&
        h(VIEWS.get(view) ?? Overview, {
          key: id,
          link,
          id,
          at,
          hindsight,
          see,
          aircraft: guide?.aircraft,
          forms: FORMS,
          open,
          ask,
          theme,
        }),
    ),
    action && mayAnswer && h(ActionDialog, { action, link, open, close: () => ask(null) }),
  ];
}

render(h(App), document.getElementById("app"));
