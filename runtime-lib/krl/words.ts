/** What `random:word` draws from. A change to the list changes what every seed gives. */
export const WORDS = `acorn amber anchor anvil apple apron arrow attic autumn badge baker bamboo banner barley barrel
basket beacon beetle bell berry birch blanket boat border bottle branch bread breeze brick bridge brook broom bucket
butter button cabin camel candle canoe canyon carpet castle cattle cedar cellar chalk cherry chimney circle cliff cloak
cloud clover coast comet copper coral cotton cradle crane creek crown crystal curtain dagger daisy dawn desert dolphin
dragon drum dusk eagle echo elbow ember engine fable falcon feather fence fern ferry fiddle field flame flute forest
fossil fountain fox frost garden garlic gate ginger glacier glove goat granite grape gravel hammer harbor harvest hazel
hearth hedge helmet heron hill honey horse island ivory ivy jacket jewel journey jungle kettle kitchen kite ladder lake
lantern leaf leather lemon letter lily linen lion lizard magnet maple marble market marsh meadow melon mill mirror moon
moss mountain needle nest night oak ocean olive onion orchard otter owl paddle palace paper parrot peach pearl pebble
pepper pillow pine planet plum pocket pond poppy puzzle quarry quill rabbit rain raven reed ribbon riddle river robin
rope saddle sail salmon salt sand shadow shell shield shovel silk silver sparrow spider spoon spring stable star stone
storm straw sugar summer swan sword table temple thimble thistle thread thunder tiger timber torch tower trail trumpet
tulip tunnel turtle umbrella valley velvet village vine violet violin wagon walnut water weaver whale wheat wheel
whistle willow window winter wolf wool wren yard yarn yellow zebra`.split(/\s/);
