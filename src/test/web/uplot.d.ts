// The server gives out uPlot as ./uplot.js, from the webjar in pom.xml. Keep its version equal in package.json.
export { default } from 'uplot';
