import Program.Basics.Poly

/-! Four polynomials in one block of machine words, so that they cost one allocation. -/
namespace Treecsf

structure Quad where
  (a0 a1 a2 a3 a4 a5 a6 b0 b1 b2 b3 b4 b5 b6 c0 c1 c2 c3 c4 c5 c6 d0 d1 d2 d3 d4 d5 d6 : UInt64)
  deriving Inhabited

namespace Quad

@[inline] def of (a b c d : Poly) : Quad :=
  ⟨a.c0, a.c1, a.c2, a.c3, a.c4, a.c5, a.c6, b.c0, b.c1, b.c2, b.c3, b.c4, b.c5, b.c6,
   c.c0, c.c1, c.c2, c.c3, c.c4, c.c5, c.c6, d.c0, d.c1, d.c2, d.c3, d.c4, d.c5, d.c6⟩

@[inline] def a (q : Quad) : Poly := ⟨q.a0, q.a1, q.a2, q.a3, q.a4, q.a5, q.a6⟩
@[inline] def b (q : Quad) : Poly := ⟨q.b0, q.b1, q.b2, q.b3, q.b4, q.b5, q.b6⟩
@[inline] def c (q : Quad) : Poly := ⟨q.c0, q.c1, q.c2, q.c3, q.c4, q.c5, q.c6⟩
@[inline] def d (q : Quad) : Poly := ⟨q.d0, q.d1, q.d2, q.d3, q.d4, q.d5, q.d6⟩

@[inline] def dot (p q : Quad) : Poly := p.a * q.a + p.b * q.b + p.c * q.c + p.d * q.d

end Treecsf.Quad
