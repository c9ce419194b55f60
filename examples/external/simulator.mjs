// Stands in for any program that reads a design and prints its figures: here a can, from its radius and height in cm.
const [radius, height] = process.argv.slice(2).map(Number);

const area = 2 * Math.PI * radius * (radius + height);
const volume = Math.PI * radius ** 2 * height;
console.log(area.toPrecision(12), volume.toPrecision(12));
