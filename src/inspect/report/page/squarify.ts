export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** Fills `box` with boxes of these relative areas, largest first, in rows that keep them near square. */
export function squarify(sizes: number[], box: Box): Box[] {
  const scale = (box.width * box.height) / sizes.reduce((sum, size) => sum + size, 0);
  const areas = sizes.map((size) => size * scale);
  const boxes: Box[] = [];
  let { x, y, width, height } = box;
  for (let first = 0; first < areas.length;) {
    const upright = width >= height;
    const side = upright ? height : width;
    const worstRatio = (sum: number, last: number): number =>
      Math.max((side * side * areas[first]) / (sum * sum), (sum * sum) / (side * side * areas[last]));
    let [end, sum] = [first + 1, areas[first]];
    while (end < areas.length && worstRatio(sum + areas[end], end) <= worstRatio(sum, end - 1))
      sum += areas[end++];
    const thickness = sum / side;
    for (let along = 0; first < end; first++) {
      const length = areas[first] / thickness;
      boxes.push(
        upright
          ? { x, y: y + along, width: thickness, height: length }
          : { x: x + along, y, width: length, height: thickness },
      );
      along += length;
    }
    if (upright) [x, width] = [x + thickness, width - thickness];
    else [y, height] = [y + thickness, height - thickness];
  }
  return boxes;
}
