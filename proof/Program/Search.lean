import Program.Rivals.Sieve
import Program.Search.Endings
import Program.Search.Openings

/-! The whole search: step 13. `Treecsf.sound` says what its answer means. -/
namespace Treecsf

/-- Separate the rivals of `d`, which is at level `j`, and of all that descends from it through the
higher levels. The first tie ends the work. -/
def descend (E : Endings) (j : Nat) (tally : Tally) (d : Difference) : List Level → Tally
  | [] => E.separate j d tally
  | L :: higher =>
    if tally.tie.isSome then tally else
      (L.successors d).foldl (descend E (j + 1) · · higher) (E.separate j d tally)

/-- Descend from each opening of these levels whose job is `taken`. -/
def openAll (E : Endings) (taken : Job → Bool) (tally : Tally) : List Level → Tally
  | [] => tally
  | L :: higher =>
    if tally.tie.isSome then tally else
      let tally := (L.jobs.filter taken).foldl (init := tally) fun tally job =>
        (job.openings ()).foldl (descend E L.j · · higher) tally
      openAll E taken tally higher

/-- One of `parts` parts of the search on at most `N` vertices, by at most `K` cuts. -/
def survey (T : Table) (N K parts part : Nat) (rounds : Rounds) : Tally :=
  let W := T.weights K
  let levels := (List.range' 1 (N / 2)).map (Level.of T W (2 * (N / 2)))
  let taken (job : Job) := (Word.scramble job.tag.val).val % parts = part
  openAll (.of N K T rounds) taken { rivals := .replicate (N + 1) 0 } levels

/-- Whether that part separates all its rivals. The names of trees leave room for `N < 512`. -/
def search (N K parts part : Nat) (rounds : Rounds := .standard N) : Bool :=
  N < 512 && 0 < K && (survey (.upTo (N / 2)) N K parts part rounds).tie.isNone

end Treecsf
