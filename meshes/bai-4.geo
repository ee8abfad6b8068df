// Bai's thrust bearing, case 4, in inches. Mesh it with: gmsh -2 bai-4.geo
length = 2.5; gap = 0.0001; thickness = 0.75;

// Four levels from the collar's back to the pad's, each a line along the motion.
level[] = {-thickness, 0, gap, gap + thickness};
For i In {0:3}
  Point(1 + i) = {0, level[i], 0, 0.25};
  Point(5 + i) = {length, level[i], 0, 0.25};
  Line(1 + i) = {1 + i, 5 + i};
EndFor
For i In {0:2}
  Line(5 + i) = {1 + i, 2 + i};
  Line(8 + i) = {5 + i, 6 + i};
  Curve Loop(1 + i) = {1 + i, 8 + i, -(2 + i), -(5 + i)};
  Plane Surface(1 + i) = {1 + i};
EndFor

// The film is far too thin for free meshing: give it rows of quadrilaterals, finer toward the inlet.
Transfinite Curve{2, 3} = 25 Using Progression 1.15;
Transfinite Curve{6, 9} = 5;
Transfinite Surface{2};
Recombine Surface{2};

Physical Surface("collar") = {1};
Physical Surface("film") = {2};
Physical Surface("pad") = {3};
Physical Curve("inlet") = {6};
Physical Curve("outlet") = {9};
