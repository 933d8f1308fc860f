/** The bundled cases as the gallery shows them: in groups, each with a short title. Their lessons are in their files. */

export const FIRST_CASE = "magnetosphere";

export const GROUPS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  Planets: {
    magnetosphere: "A magnetosphere",
    mercury: "Mercury, in three dimensions",
    moon: "The Moon",
    europa: "Europa's ocean",
    ganymede: "Ganymede's wings",
    comet: "A comet",
    "dipole-orbit": "A proton in a dipole",
  },
  Reconnection: {
    "gem-birn": "The GEM challenge",
    "gem-ten-moment": "With the pressure tensor",
    "gem-resistive": "With collisions",
    "island-coalescence": "Islands that merge",
    gem: "With isotropic pressures",
    "gem-six-moment": "With six moments",
    "gem-isotropic-ions": "With isotropic ions",
    "gem-isotropic-electrons": "With isotropic electrons",
    "gem-release": "Released from isotropy",
    "gem-bounded": "With bounded anisotropy",
    "current-sheet-3d": "In three dimensions",
  },
  Waves: {
    "whistler-antenna": "An antenna",
    whistler: "A whistler",
    langmuir: "A Langmuir wave",
    "light-wave": "A light wave",
    "fast-wave": "A fast wave",
    "negative-ions": "Sound with negative ions",
  },
  Instabilities: {
    "kelvin-helmholtz": "Kelvin-Helmholtz",
    "rayleigh-taylor": "Rayleigh-Taylor",
    weibel: "Weibel",
    "two-stream": "Two streams",
    "lower-hybrid": "The lower-hybrid drift",
    firehose: "The firehose",
    mirror: "The mirror",
  },
  Particles: {
    "gem-embedded": "Particles round the X point",
    "gem-kinetic": "Particles everywhere",
    "magnetosphere-kinetic": "Particles on a magnetopause",
    "landau-damping": "Landau damping",
    "kinetic-two-stream": "Two warm streams",
    "kinetic-weibel": "Weibel, from the particles' noise",
    "kinetic-shock": "A shock with no collisions",
    sheath: "A sheath at a wall",
  },
  "Shocks and turbulence": {
    "perpendicular-shock": "A perpendicular shock",
    "low-beta-shock": "A shock in a strong field",
    expansion: "Expansion into a vacuum",
    "brio-wu": "The Brio-Wu shock tube",
    "orszag-tang": "The Orszag-Tang vortex",
    turbulence: "Decaying turbulence",
  },
};
