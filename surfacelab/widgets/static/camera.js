// Which way a 3-D figure is turned. Its model keeps that, for other tabs, stills and reloads.

const PAUSE = 200; // ms, in which a wheel's zoom comes to its end

/** The camera of one view of a plot. It is null until the user has turned the figure. */
export class Camera {
  /**
   * @param {import("@anywidget/types").AnyModel} model
   * @param {() => any} scene Gives Plotly's scene, if one is drawn.
   */
  constructor(model, scene) {
    this.model = model;
    this.scene = scene;
    /** @type {ReturnType<typeof setTimeout> | undefined} */
    this.timer = undefined;
    this.place = this.stored();
  }

  stored() {
    const place = this.model.get("_camera");
    return place?.eye ? structuredClone(place) : null;
  }

  /** Plotly reports a wheel's zoom before it has finished, so ask the scene itself. */
  refresh() {
    if (this.place && this.scene()?.glplot) this.place = this.scene().getCamera();
  }

  /** @param {object} place Where the user has just put it. */
  turn(place) {
    this.place = place;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.timer = undefined;
      this.refresh();
      this.model.set("_camera", this.place);
      this.model.save_changes();
    }, PAUSE);
  }

  reset() {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.place = null;
  }
}
