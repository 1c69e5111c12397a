import type { Sites } from "../rules/sites.js";

/** The sites whose weights are above 1. Old trouble is forgotten in time, or it would outweigh all that is new. */
export class Weights {
  private readonly sites: Sites[] = [];
  private readonly site: number[] = [];
  private rises = 0;

  /** Every `period` rises, all weights sink by one. */
  raise(sites: Sites, site: number, period: number): void {
    if (sites.weight[site]++ === 1) {
      this.sites.push(sites);
      this.site.push(site);
    }
    if (++this.rises >= period) this.sink(1);
  }

  sink(by = Infinity): void {
    const { sites, site } = this;
    let kept = 0;
    for (let index = 0; index < site.length; index++) {
      const { weight } = sites[index];
      weight[site[index]] = Math.max(1, weight[site[index]] - by);
      if (weight[site[index]] === 1) continue;
      sites[kept] = sites[index];
      site[kept++] = site[index];
    }
    sites.length = kept;
    site.length = kept;
    this.rises = 0;
  }
}
