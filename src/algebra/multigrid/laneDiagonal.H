// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_laneDiagonal_H
#define twoScale_laneDiagonal_H

#include "lanes.H"

#include <algorithm>
#include <vector>

namespace Foam
{
namespace twoScale
{

//- The diagonal of a matrix that several lanes (see lanes.H) share. In some rows each
//  lane adds a term of its own, as slip walls and mirror planes act differently on each
//  component and problem. A drag along an oblique direction also couples the lanes.
class laneDiagonal
{
    std::vector<double> inverse_;

    //- For each row, where its lanes' own inverses start, or -1
    std::vector<int> ownStart_;
    std::vector<double> ownInverse_;

    //- Whether those inverses are matrices
    bool coupled_ = false;

    //- Append the inverse of shared I + added, by Gauss-Jordan elimination. The matrix
    //  is positive definite, so it needs no pivoting.
    void appendInverse(const double shared, const double* added, const std::size_t n)
    {
        ownInverse_.insert(ownInverse_.end(), added, added + n * n);
        double* a = &ownInverse_[ownInverse_.size() - n * n];
        for (std::size_t i = 0; i < n; ++i)
        {
            a[i * n + i] += shared;
        }
        for (std::size_t i = 0; i < n; ++i)
        {
            const double pivot = a[i * n + i];
            a[i * n + i] = 1;
            std::for_each(a + i * n, a + (i + 1) * n, [&](double& x) { x /= pivot; });
            for (std::size_t row = (i + 1) % n; row != i; row = (row + 1) % n)
            {
                const double factor = a[row * n + i];
                a[row * n + i] = 0;
                for (std::size_t k = 0; k < n; ++k)
                {
                    a[row * n + k] -= factor * a[i * n + k];
                }
            }
        }
    }

public:
    laneDiagonal() = default;

    //- The additions are held as [row][lane], or as [row][lane][lane] if they couple
    //  the lanes, which may then be three at most. They may be empty.
    laneDiagonal(
        std::vector<double> shared, const std::vector<double>& added,
        const std::size_t width, const bool coupled = false)
        : inverse_(std::move(shared)),
          ownStart_(added.empty() ? 0 : inverse_.size(), -1),
          coupled_(coupled)
    {
        const auto inverted = [](const double d) { return d > 0 ? 1 / d : 0; };
        const std::size_t size = coupled ? width * width : width;
        for (std::size_t row = 0; row < ownStart_.size(); ++row)
        {
            const double* own = &added[row * size];
            if (*std::max_element(own, own + size) <= 0)
            {
                continue;
            }
            ownStart_[row] = int(ownInverse_.size());
            if (coupled)
            {
                appendInverse(inverse_[row], own, width);
                continue;
            }
            for (std::size_t l = 0; l < width; ++l)
            {
                ownInverse_.push_back(inverted(inverse_[row] + std::max(own[l], 0.0)));
            }
        }
        std::transform(inverse_.begin(), inverse_.end(), inverse_.begin(), inverted);
    }

    //- Divide each lane by its diagonal in a row
    template<int W>
    lanes<W> divide(const int row, lanes<W> sum) const
    {
        if (ownStart_.empty() || ownStart_[row] < 0)
        {
            return inverse_[row] * sum;
        }
        const lanes<W>* inverse = lanes<W>::rows(&ownInverse_[ownStart_[row]]);
        if (W <= 3 && coupled_)
        {
            lanes<W> product{};
            for (int l = 0; l < W; ++l)
            {
                product += sum[l] * inverse[l];
            }
            return product;
        }
        const lanes<W> own = *inverse;
        for (int l = 0; l < W; ++l)
        {
            sum[l] *= own[l];
        }
        return sum;
    }
};

} // namespace twoScale
} // namespace Foam

#endif
