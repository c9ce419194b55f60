import { ArmView } from "./arm/view.ts";
import { byId } from "./dom.ts";
import { ModelView } from "./model/view.ts";

new ModelView();
const arm = new ArmView();

function showView(): void {
  const current = location.hash === "#arm" ? "arm" : "model";
  for (const name of ["model", "arm"]) {
    byId(`${name}-view`).hidden = name !== current;
    byId(`${name}-link`).setAttribute("aria-current", name === current ? "page" : "false");
  }
  arm.setVisible(current === "arm");
}

addEventListener("hashchange", showView);
showView();
