/** A list of 32-bit numbers that grows. Unlike a long array, it gives the garbage collector nothing to copy or scan. */
export class WordList {
  /** Longer than the list, and replaced when it is full. */
  words = new Int32Array(64);
  length = 0;

  push(word: number): void {
    if (this.length === this.words.length) this.grow();
    this.words[this.length++] = word;
  }

  append(more: number[]): void {
    for (let i = 0; i < more.length; i++) this.push(more[i]);
  }

  view(): Int32Array {
    return this.words.subarray(0, this.length);
  }

  private grow(): void {
    // Room that is never written costs no memory, whereas each copy does.
    const larger = new Int32Array(4 * this.length);
    larger.set(this.words);
    this.words = larger;
  }
}
