/** A program whose optimised and plain code between them use every instruction. */
export const EVERY_OPCODE = `
#import "ext:game" as game
#domain Mood 1=calm 2=angry
#match twice
    $n => #[n * 2]
extern $level : num = 3
$visits : once num
$mood : Mood = 1
$items = ["rope", "lamp"]
$name = #person
$die = #(1|2|3)
$mixed = #(1|two)
$who = *person
main
    #{visits++; items.append(name)}#story #sums #tests #decks #loops #[&who] #[game.weather() else "rain"] $mood $items
story
    #person|capitalize met #thing|a and #[upper(name)]
    #thing #person #thing 好 #(^level 1|2)
    $p=#thing and $p|title #nested
nested
    $depth = randint(0, 2)
    ^[depth] (#nested$depth)
    .
person
    ann
    ^2 bo
    chen
thing
    owl
    #(red|old|tiny) #(hat|cup|key|map)
sums
    #[level + die] #[level - mixed else 0] #[level | twice] #[7 / die] #[7 % die] #[-die] #[floor(random() * 9)] #[abs(1 - die)] #[min(die, 2)] #[max(die, 2)]
tests
    #[die < 2] #[die <= 2] #[die > 2] #[die >= 2] #[name == "bo"] #[name != "bo"] #[not die] #[die and level] #[not (die > 1) ? "low" : "high"] #(^[die]x|y)
decks
    #*3card #*2turn #fresh
card
    #pick deck once
    ^2 ace
    king
    queen
turn
    #pick cycle
    ^[die] left
    right
fresh
    #pick fresh
    up
    down
loops
    #*[die]{#i}|join(", ") #(#pair|#thing #person #thing|#person and #thing) #[len(${"`#*[die]thing`"})]
pair
    #word #word #word
word
${Array.from({ length: 40 }, (_, i) => `    word number ${i}`).join("\n")}
`;
